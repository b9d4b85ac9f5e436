import protobuf from 'protobufjs/minimal.js';
import { sentence, times } from '../inputs.js';

export const prepare = (next) =>
  times(200, () => ({ id: next(1e9), change: next(2000) - 1000, price: next(9999) / 4, note: sentence(next) }));
export const run = (input) => {
  const writer = new protobuf.Writer();
  for (const { id, change, price, note } of input) {
    writer.uint32(10).fork();
    writer.uint32(8).uint32(id).uint32(16).sint32(change).uint32(25).double(price).uint32(34).string(note).ldelim();
  }
  const reader = new protobuf.Reader(writer.finish());
  const values = [];
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    if (tag === 16) values.push(reader.sint32());
    else if (tag === 25) values.push(reader.double());
    else if (tag === 34) values.push(reader.string());
    else values.push(reader.uint32());
  }
  return values;
};
