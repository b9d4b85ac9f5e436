import AES from 'crypto-js/aes.js';
import Utf8 from 'crypto-js/enc-utf8.js';
import { prose } from '../inputs.js';

const block = (next) => Utf8.parse(prose(next, 2).slice(0, 16));
export const prepare = (next) => ({ key: block(next), iv: block(next), text: prose(next, 60) });
export const run = ({ key, iv, text }) => {
  const sealed = AES.encrypt(text, key, { iv }).toString();
  return [sealed, AES.decrypt(sealed, key, { iv }).toString(Utf8)];
};
