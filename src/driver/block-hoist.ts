/** Babel runs the statements with a higher `_blockHoist` first. It sorts a program only after its plugins have left it. */
import type * as t from '@babel/types';

type Statement = t.Statement & { _blockHoist?: number | boolean };

const priorityOf = ({ _blockHoist }: Statement): number => (_blockHoist === true ? 2 : Number(_blockHoist ?? 1));

export function sortAsPrinted({ body }: t.Program): void {
  if (body.some((statement) => priorityOf(statement) !== 1)) body.sort((a, b) => priorityOf(b) - priorityOf(a) || 0);
}

/** Keeps the statements that have been added since then where they are. */
export function pinOrder({ body }: t.Program): void {
  for (let index = body.length - 2; index >= 0; index--) {
    const next = priorityOf(body[index + 1]);
    if (priorityOf(body[index]) < next) (body[index] as Statement)._blockHoist = next;
  }
}
