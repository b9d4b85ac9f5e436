/** Lowers `switch`: a run of constant cases is one dispatch, and any other case is a test of its own. */
import type * as t from '@babel/types';
import type { Block } from '../ir/types';
import { showPrimitive, type Primitive } from '../values/primitive';
import type { Builder } from './builder';
import { inScope } from './declarations';
import { lowerValue } from './expressions';
import { lowerVerbatim } from './jumps';
import { hold } from './operands';
import { lowerStatements } from './statements';

export function lowerSwitch(builder: Builder, node: t.SwitchStatement): void {
  const { cases } = node;
  const scope = builder.context.scopes.scopeOf.get(node)!;
  // A jump to a later case can pass over a declaration, which only a `switch` itself can express.
  if ([...scope.bindings.values()].some((binding) => builder.variables.needsDeclaration(binding))) {
    return lowerVerbatim(builder, node, []);
  }
  const tests = cases.map(({ test }) => test ?? null);
  let subject = hold(builder, lowerValue(builder, node.discriminant), tests);
  if (subject.kind === 'variable' && scope.bindings.has(subject.name))
    subject = builder.value({ op: 'copy', args: [subject] });
  inScope(builder, node, () => {
    const after = builder.newBlock();
    // Cases with no statements share the body of the next.
    const bodies = new Array<Block>(cases.length);
    for (let index = cases.length - 1; index >= 0; index--) {
      bodies[index] =
        cases[index].consequent.length > 0 ? builder.newBlock(cases[index]) : (bodies[index + 1] ?? after);
    }
    const fallback = bodies[tests.indexOf(null)] ?? after;

    let run = new Map<string, { value: Primitive; target: Block }>();
    let start = builder.block;
    const endRun = (otherwise: Block): void => {
      builder.block = start;
      const values = [...run.values()].map(({ value }) => value);
      const targets = [...[...run.values()].map(({ target }) => target), otherwise];
      if (values.length > 0)
        builder.end({ op: 'switch', values, hasDefault: tests.includes(null), args: [subject], targets, node });
      else builder.jumpTo(otherwise);
      run = new Map();
    };
    tests.forEach((test, index) => {
      if (!test) return;
      const trial = (builder.block = builder.newBlock());
      const value = lowerValue(builder, test);
      if (value.kind === 'constant' && builder.block === trial && trial.instructions.length === 0) {
        const key = showPrimitive(value.value === 0 ? 0 : value.value);
        if (!run.has(key) && !Number.isNaN(value.value)) run.set(key, { value: value.value, target: bodies[index] });
        for (let last = builder.folded.length - 1; builder.folded[last]?.block === trial; last--)
          builder.folded[last].block = start;
        return;
      }
      const next = builder.newBlock();
      const matches = builder.value({ op: 'binary', operator: '===', args: [subject, value], node: test });
      const targets = [bodies[index], next];
      builder.end({ op: 'branch', test: 'truthy', style: 'case', falseFirst: false, args: [matches], targets, node });
      endRun(trial);
      start = next;
    });
    endRun(fallback);

    builder.jumpTargets.push({ labels: [], takesBareBreak: true, breakTo: after, breakDepth: builder.regions.length });
    cases.forEach(({ consequent }, index) => {
      if (consequent.length === 0) return;
      builder.jumpTo(bodies[index], bodies[index]);
      lowerStatements(builder, consequent);
    });
    builder.jumpTargets.pop();
    builder.jumpTo(after, after);
  });
}
