/**
 * Copying a block copies the assignments to its temporaries. This gives each set of connected assignments and reads
 * a variable of its own, so that a temporary that carries one value to one place is seen to do so.
 */
import { livenessOf } from '../analysis/liveness';
import { addVariable } from '../ir/build';
import { countMentions, forEachOperation, fragmentOf, isSynthetic } from '../ir/operations';
import { regionsOf } from '../ir/regions';
import type { FunctionIr, Operation, Variable } from '../ir/types';

export function separateWebs(fn: FunctionIr): void {
  const { defs } = countMentions(fn);
  const shared = new Set(fn.variables.filter((variable) => isSynthetic(variable) && defs[variable.id] > 1));
  if (shared.size === 0) return;
  const { slots, liveIn } = livenessOf(fn);
  forEachOperation(fn, (operation) => fragmentOf(operation)?.names.forEach((variable) => shared.delete(variable)));
  for (const landing of new Set(regionsOf(fn).flatMap((region) => region?.landings ?? []))) {
    liveIn[landing.id].forEach((slot) => shared.delete(slots.variables[slot]));
  }

  const parents: number[] = [];
  const fresh = (): number => parents.push(parents.length) - 1;
  const find = (web: number): number => {
    let root = web;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const atEntry = fn.blocks.map(({ id }) => {
    const webs = new Map<Variable, number>();
    liveIn[id].forEach((slot) => shared.has(slots.variables[slot]) && webs.set(slots.variables[slot], fresh()));
    return webs;
  });
  const mentions: { operation: Operation; index: number; variable: Variable; web: number }[] = [];
  for (const block of fn.blocks) {
    const current = new Map(atEntry[block.id]);
    for (const operation of [...block.instructions, block.terminator]) {
      operation.args.forEach((variable, index) => {
        if (variable.kind === 'variable' && shared.has(variable))
          mentions.push({ operation, index, variable, web: current.get(variable)! });
      });
      const { dest } = operation;
      if (!dest || !shared.has(dest)) continue;
      // `x++` reads and writes one variable.
      if (operation.op !== 'step' || !current.has(dest)) current.set(dest, fresh());
      mentions.push({ operation, index: -1, variable: dest, web: current.get(dest)! });
    }
    for (const target of block.terminator.targets) {
      for (const [variable, web] of atEntry[target.id]) parents[find(web)] = find(current.get(variable)!);
    }
  }

  const variables = new Map<number, Variable>();
  for (const { operation, index, variable, web } of mentions) {
    let own = variables.get(find(web));
    if (!own) variables.set(find(web), (own = addVariable(fn, variable.name, variable.role)));
    if (index < 0) operation.dest = own;
    else operation.args[index] = own;
  }
  fn.analyses.clear();
}
