import { SourceMapConsumer, SourceMapGenerator } from 'source-map-js';
import { times, word } from '../inputs.js';

export const prepare = (next) =>
  times(300, (i) => ({
    generated: { line: 1 + (i >> 4), column: (i & 15) * 9 + next(9) },
    original: { line: 1 + next(300), column: next(80) },
    source: `file${next(4)}.js`,
    name: word(next),
  }));
export function run(input) {
  const generator = new SourceMapGenerator();
  for (const mapping of input) generator.addMapping(mapping);
  const consumer = new SourceMapConsumer(generator.toJSON());
  return input.map(({ generated }) => consumer.originalPositionFor(generated));
}
