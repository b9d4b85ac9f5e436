/** The ways to inline at one call, each with its price. */
import type * as t from '@babel/types';
import { COST, costOf, costOfCall, frequenciesOf, prospectOf } from '../../analysis/cost';
import { sizeOfOperation } from '../../analysis/size';
import { isOneExpression } from '../../ir/spans';
import { loopsOf } from '../../ir/tidy';
import type { FunctionIr } from '../../ir/types';
import { inliningHint } from '../../scope/comments';
import { privateBindingOf } from '../../scope/helpers';
import type { FunctionUnit } from '../../scope/types';
import { OBJECT, isOnly } from '../../values/fact';
import type { Offer, PassContext } from '../context';
import { doubtOfGuess } from './doubts';
import { earlyExitOf, estimateWhole, type Estimate } from './estimate';
import type { Graft } from './graft';
import { makesLastingNumberArray } from './number-arrays';
import { aliasesAt, iteratesBySpread, obstacleAt, obstacleInSource } from './obstacles';
import { nameOf, type Site } from './sites';

const DEEPEST = 6;
/** In minified bytes. A JIT inlines only small functions itself. */
const LARGEST_CALLEE = 700;
/** In positions, of which each name takes one. In a very large file, a longer callee is not even lowered. */
const LONGEST_CALLEE_IN_A_HURRY = 40;
/**
 * A callee is not worth copying if the call is less than this share of its work: in a large function V8 needs wide
 * instructions, with which the same code runs a sixth slower.
 */
const LEAST_SHARE = 0.1;
/** What folds at once lets about this much more go later. */
const SEQUEL_OF_FOLDING = 6;
/** Keeping a loaded method, and comparing it with the expected one; and that check's bytes, with the other call. */
const COST_OF_A_GUARD = COST.move + COST.cell + 1.5 * COST.operator + COST.branch;
const SIZE_OF_A_GUARD = 24;
/**
 * A guarded call saves little, and a function that swallows many runs slower on V8's interpreter. Outside loops that
 * was measured to outweigh the saving for all but small methods.
 */
const COST_OF_A_BYTE = 0.025;
/** A helper goes once its only call has, but its code takes more room among the caller's than it did alone. */
const SHARE_OF_A_MOVE = 0.15;
/** Without a profile, each call that was inlined to bring a site here makes its frequency a worse guess. */
const TRUST_IN_A_CHAIN = 0.6;

/** A comment before one of these is about the function in it. */
const HOLDS_A_FUNCTION = /^(Variable|Export|AssignmentExpression|ExpressionStatement|ObjectProperty)/;

export type Option = Offer & Pick<Graft, 'template' | 'aliases' | 'only'>;

function hintOf({ site }: FunctionUnit): ReturnType<typeof inliningHint> {
  let hint = inliningHint(site.node.leadingComments);
  for (let outer = site.parent; !hint && outer && HOLDS_A_FUNCTION.test(outer.node.type); outer = outer.parent) {
    hint = inliningHint(outer.node.leadingComments);
  }
  return hint;
}

/** The callee's code, or why it cannot stand at this call. */
function templateAt(
  fn: FunctionIr,
  context: PassContext,
  at: Site,
  isRequested: boolean,
): Pick<Graft, 'template' | 'aliases'> | string {
  const { site, target, opener, isInSpan } = at;
  const { callee, inlinedThrough } = site;
  if (callee === fn.unit || inlinedThrough.includes(callee) || inlinedThrough.length >= DEEPEST)
    return 'it is recursive';
  if (fn.world.facts.readsTheStack)
    return "the file reads a function's `caller` or `arguments`, so every call keeps its frame";
  if (context.isHurried && !isRequested && callee.end - callee.start > LONGEST_CALLEE_IN_A_HURRY)
    return 'it is too large to be looked at in so large a file; a profile would tell';
  const early = obstacleInSource(callee, target !== undefined);
  const template = early ? undefined : context.templateOf(callee);
  if (!template) return early ?? 'it is left as written';
  const aliases = aliasesAt(site, template.fn, context);
  const obstacle = obstacleAt(site, fn, template.fn, target && opener!.load.args[0], aliases);
  if (obstacle) return obstacle;
  if (!at.call.dest && iteratesBySpread(template.fn))
    return 'a minifier would delete its spread, whose result is unused';
  const fits = !isInSpan || isOneExpression(template.fn);
  return fits ? { template, aliases } : 'it is more than an expression, and is called within the arguments of a method';
}

/** The operations that each run of the site saves. */
function savingAt(
  fn: FunctionIr,
  { always }: PassContext,
  { block, call, target, args }: Site,
  whole: Estimate,
): number {
  const { instructions, terminator } = block;
  let saved = costOf(call) + whole.folded;
  if (!target) saved += call.method ? COST.property : COST.cell;
  if (target?.guard) saved -= COST_OF_A_GUARD;
  if (target?.guard && !always && !loopsOf(fn).innermost[block.id]) saved -= COST_OF_A_BYTE * whole.size;
  const isTested = instructions.length - instructions.lastIndexOf(call) <= 3 && terminator.targets.length > 1;
  if (isTested) saved += 2 * COST.branch * whole.knownResults;
  return saved + COST.property * args.filter((fact) => fact.age === 'new' && isOnly(fact, OBJECT)).length;
}

const isOnlyUse = ({ block, site, target }: Site): boolean =>
  !target && site.inlinedThrough.length === 0 && !block.isCopy && privateBindingOf(site.callee)?.uses.length === 1;

function growthAt({ always }: PassContext, at: Site, { size }: Estimate): number {
  const { call, target, args } = at;
  if (target?.guard) return size + 4 * args.length + SIZE_OF_A_GUARD;
  const growth = size + 2 * args.length - sizeOfOperation(call);
  return isOnlyUse(at) ? Math.min(growth, always ? 8 : 8 + SHARE_OF_A_MOVE * size) : growth;
}

/** The most complete way first, or why there is none. */
export function optionsAt(fn: FunctionIr, context: PassContext, at: Site): Option[] | string {
  const { block, call, site, args, isInSpan } = at;
  const hint = site.hint ?? hintOf(site.callee);
  if (hint === 'noinline') return 'it is marked @__NOINLINE__';
  const isRequested = hint === 'inline';
  const code = templateAt(fn, context, at, isRequested);
  if (typeof code === 'string') return code;
  const { template } = code;

  const { always, isProfiled } = context;
  const isOptional = !always && !isRequested;
  const isGuess = isOptional && at.target?.guard && !isProfiled;
  const doubt = isGuess && doubtOfGuess(fn.world.scopes, call.node as t.CallExpression, site.callee);
  if (doubt) return `${doubt}; a profile would tell`;
  const { node } = call;
  const frequency =
    isProfiled || always
      ? frequenciesOf(fn)[block.id]
      : prospectOf(fn, block) * TRUST_IN_A_CHAIN ** site.inlinedThrough.length;
  const whole = estimateWhole(template, args);
  const saved = savingAt(fn, context, at, whole);
  const options: Option[] = [];
  const isWorthwhile =
    whole.size <= LARGEST_CALLEE && saved + SEQUEL_OF_FOLDING * whole.folded >= LEAST_SHARE * costOfCall(template.fn);
  if (isWorthwhile && isOptional && !isOnlyUse(at) && makesLastingNumberArray(fn, call, template.fn))
    return 'a copy of its array literal could hold another kind of number, which slows a JIT';
  if (isWorthwhile || isRequested || (always && whole.size <= 10 * LARGEST_CALLEE)) {
    const locals = always ? 0 : [...template.fn.own.values()].filter(({ role }) => role === 'local').length;
    // The caller's frame now holds them, whether or not the inlined code runs.
    const benefit = frequency * saved - COST.slot * locals * (1 - Math.min(frequency, 1));
    const [size, description] = [growthAt(context, at, whole), `inline ${nameOf(call)}`];
    options.push({ ...code, only: undefined, benefit, size, description, node, isRequested });
  }
  const exit = isInSpan || call.method ? undefined : earlyExitOf(template.fn);
  if (exit) {
    const [benefit, size] = [frequency * exit.benefit, exit.size + 4 * args.length];
    const description = `inline the early exit of ${nameOf(call)}`;
    options.push({ ...code, only: exit.blocks, benefit, size, description, node, isRequested });
  }
  return options.length > 0 ? options : 'it is too large';
}
