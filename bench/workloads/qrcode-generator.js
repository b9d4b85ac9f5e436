import qrcode from 'qrcode-generator';
import { prose } from './inputs.js';

export const prepare = (next) => prose(next, 5).slice(0, 24);
export const run = (input) => {
  const code = qrcode(0, 'M');
  code.addData(input);
  code.make();
  return code.createASCII();
};
