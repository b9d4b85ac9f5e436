import { geoArea, geoMercator, geoPath } from 'd3-geo';
import { times } from '../inputs.js';

const path = geoPath(geoMercator());
export const prepare = (next) => ({
  type: 'MultiLineString',
  coordinates: times(10, () => times(20, (i) => [i * 8 - 80 + next(5), next(120) - 60])),
});
export const run = (input) => [path(input), path.bounds(input), geoArea(input)];
