import { parse, type ParserPlugin } from '@babel/parser';
import { outlineProgram, type Outline } from '.';

/** A text and its functions. */
export interface Source {
  code: string;
  outlines: Outline[];
}

const DIALECTS: ParserPlugin[][] = [['jsx'], ['typescript'], ['typescript', 'jsx'], ['flow', 'jsx']];

/** Outlines a text that a profile holds or names. Undefined if it is in no dialect of JavaScript. */
export function parseSource(code: string, path: string): Source | undefined {
  // `f<T>(x)` is valid JavaScript too, and means something else there.
  for (const dialect of /\.[cm]?tsx?$/.test(path) ? DIALECTS.slice(1) : DIALECTS) {
    try {
      const { program } = parse(code, {
        sourceType: 'unambiguous',
        allowReturnOutsideFunction: true,
        attachComment: false,
        errorRecovery: true,
        plugins: [...dialect, 'decorators-legacy', 'decoratorAutoAccessors'],
      });
      return { code, outlines: outlineProgram(program) };
    } catch {
      continue;
    }
  }
  return undefined;
}

/** The offset at which each line begins. */
export function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (match) => match.index + match[0].length)];
}
