import tinycolor from 'tinycolor2';
import { times } from '../inputs.js';

export const prepare = (next) =>
  times(60, () => (next(2) ? `#${(0x100000 + next(0xefffff)).toString(16)}` : `rgb(${next(255)}, ${next(255)}, 9)`));
export const run = (input) => input.map((text) => tinycolor(text).lighten(5).spin(30).toHslString());
