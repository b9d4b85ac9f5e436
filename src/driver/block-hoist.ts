import type * as t from '@babel/types';

/** Babel runs the statements with a higher `_blockHoist` first. It sorts a program only after its plugins have left it. */
export function sortAsPrinted(program: t.Program): void {
  const priorityOf = (statement: t.Statement): number => {
    const priority = (statement as { _blockHoist?: number | boolean })._blockHoist ?? 1;
    return priority === true ? 2 : Number(priority);
  };
  if (program.body.some((statement) => priorityOf(statement) !== 1))
    program.body.sort((a, b) => priorityOf(b) - priorityOf(a) || 0);
}
