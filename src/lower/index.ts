/** Babel AST in, IR out. */
import type * as t from '@babel/types';
import { slotsOf } from '../analysis/liveness';
import { addVariable, createBlock } from '../ir/build';
import { tidy } from '../ir/tidy';
import type { FunctionIr, Variable } from '../ir/types';
import { takesArgument } from '../scope/syntax';
import type { FunctionUnit } from '../scope/types';
import { lowerBinding } from './assignments';
import { Builder, type Folded, type LoweringContext } from './builder';
import { hoistFunctions } from './declarations';
import { lowerValue } from './expressions';
import { referenceOf, variableOf } from './names';
import { lowerStatements } from './statements';
import { LIMITS, Unsupported } from './unsupported';
import { Demands } from './variables';
import { assignWeights } from './weights';

export type { LoweringContext } from './builder';
export { isStackOverflow, Unsupported } from './unsupported';

export interface Lowered {
  fn: FunctionIr;
  /** The reads that the file's facts have replaced with constants. */
  folded: Folded[];
  /** Where the arguments arrive, if the parameters were lowered too. */
  parameters: Variable[];
}

/** A function keeps its parameter list as written; `withParameters` lowers that too, for inlining. */
export function lowerFunction(unit: FunctionUnit, context: LoweringContext, withParameters = false): Lowered {
  const demands = new Demands();
  const profile = context.profile?.ofFunction(unit.node);
  for (;;) {
    const fn: FunctionIr = {
      unit,
      world: context,
      closures: new Set(),
      blocks: [createBlock()],
      variables: [],
      own: new Map(),
      outerCells: new Map(),
      outerRegisters: new Map(),
      analyses: new Map(),
    };
    const builder = new Builder(fn, context, profile, demands);
    demands.grew = false;
    builder.isUnwatched = context.profile?.isChecked === true;
    const parameters = withParameters
      ? unit.node.params.filter(takesArgument).map((param) => lowerParameter(builder, param))
      : [];
    builder.isUnwatched = false;
    lowerBody(builder, unit);
    if (demands.grew) continue;
    tidy(fn);
    checkSize(fn);
    assignWeights(fn, builder.counts, profile?.calls);
    return { fn, folded: builder.folded.filter(({ block }) => block.id >= 0), parameters };
  }
}

/** The analyses keep a bit at each block for each variable that lives across blocks. */
function checkSize(fn: FunctionIr): void {
  const most = LIMITS.blocksTimesVariables / fn.blocks.length;
  if (fn.variables.length > most && slotsOf(fn).variables.length > most)
    throw new Unsupported(`it has too many variables for its ${fn.blocks.length} basic blocks`);
}

function lowerParameter(builder: Builder, param: t.Node): Variable {
  const variable = param.type === 'Identifier' ? variableOf(builder, referenceOf(builder, param)) : undefined;
  if (variable?.storage === 'register') return variable;
  const argument = addVariable(builder.fn, 'argument', 'parameter');
  argument.pinned = false;
  lowerBinding(builder, param, argument);
  return argument;
}

function lowerBody(builder: Builder, { body, scopes }: FunctionUnit): void {
  for (const scope of scopes) {
    if (scope.kind !== 'function' && scope.kind !== 'body') continue;
    builder.variables.pinnedIn(scope);
    hoistFunctions(builder, scope);
  }
  if (body.type === 'BlockStatement') {
    lowerStatements(builder, body.body);
    builder.end({ op: 'return', targets: [] });
  } else builder.end({ op: 'return', args: [lowerValue(builder, body)], targets: [], node: body });
}
