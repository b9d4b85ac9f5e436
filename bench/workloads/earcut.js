import earcut from 'earcut';
import { times } from './inputs.js';
export const prepare = (next) =>
  times(700, (i) => {
    const radius = 600 + next(400);
    return [Math.round(radius * Math.cos(i / 111.5)), Math.round(radius * Math.sin(i / 111.5))];
  }).flat();
export const run = (input) => earcut(input);
