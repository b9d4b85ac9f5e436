import SparkMD5 from 'spark-md5';
import { prose } from '../inputs.js';

export const prepare = (next) => prose(next, 400);
export const run = (input) => SparkMD5.hash(input);
