/** What the explain page is given. `explain.ts` writes it, and the other files in this folder run in the browser. */
import type { FunctionReport } from '../types';

export interface PageFunction extends Omit<FunctionReport, 'trace'> {
  /** The function's place in `PageData.source`. */
  start: number;
  end: number;
  lastLine: number;
}

export interface PageData {
  source: string;
  functions: PageFunction[];
}

/** The bulky part, which the page holds compressed and unpacks only for the function that is shown. */
export interface FunctionDetail extends Pick<FunctionReport, 'trace'> {
  /** Absent if the function is left as written, or removed. */
  output?: string;
}
