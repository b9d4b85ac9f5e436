/**
 * Inlines calls of known functions, graph and all. The call goes, and what the callee decided becomes a merge in the
 * caller, which the splitter then threads to the caller's test of the result (Bodík, chapter 7).
 */
import { COST, costOf, costOfCall, frequenciesOf, prospectOf } from '../../analysis/cost';
import { sizeOfFunction, sizeOfOperation } from '../../analysis/size';
import { countMentions } from '../../ir/operations';
import { isOneExpression } from '../../ir/spans';
import { loopsOf } from '../../ir/tidy';
import type { FunctionIr, Operand } from '../../ir/types';
import { inliningHint } from '../../scope/comments';
import { privateBindingOf } from '../../scope/helpers';
import type { FunctionUnit } from '../../scope/types';
import { OBJECT, isOnly } from '../../values/fact';
import type { Offer, PassContext } from '../context';
import { earlyExitOf, estimateWhole } from './estimate';
import { graftCall, type Graft } from './graft';
import { detachLoad, guardCall } from './guard';
import { obstacleAt, obstacleInSource } from './obstacles';
import { findSites, nameOf, type Site } from './sites';

const DEEPEST = 6;
/** In minified bytes. A JIT compiles large functions late or never, and inlines only small ones itself. */
const LARGEST_CALLEE = 700;
const LARGEST_CALLER = 12_000;
/** Each slot of a frame is cleared on every call: the caller's now, whether or not the inlined code runs. */
const COST_OF_A_LOCAL = 0.25;
/** A callee is not worth copying if the call is less than this share of its work. */
const LEAST_SHARE = 0.02;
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

function hintOf({ site }: FunctionUnit): ReturnType<typeof inliningHint> {
  let hint = inliningHint(site.node.leadingComments);
  for (let outer = site.parent; !hint && outer && /^(Variable|Export)/.test(outer.node.type); outer = outer.parent) {
    hint = inliningHint(outer.node.leadingComments);
  }
  return hint;
}

type Option = Offer & Pick<Graft, 'template' | 'only'>;

/** The ways to inline at a site, the most complete first, or why there is none. */
function optionsAt(
  fn: FunctionIr,
  context: PassContext,
  { block, call, site, target, opener, args, isInSpan }: Site,
): Option[] | string {
  const { callee, inlinedThrough } = site;
  const hint = site.hint ?? hintOf(callee);
  if (hint === 'noinline') return 'it is marked @__NOINLINE__';
  if (callee === fn.unit || inlinedThrough.includes(callee) || inlinedThrough.length >= DEEPEST)
    return 'it is recursive';
  const early = obstacleInSource(callee, target !== undefined);
  const template = early ? undefined : context.templateOf(callee);
  if (!template) return early ?? 'it is left as written';
  const obstacle = obstacleAt(site, fn, template.fn, target && opener!.load.args[0]);
  if (obstacle) return obstacle;
  if (isInSpan && !isOneExpression(template.fn))
    return 'it is more than an expression, and is called within the arguments of a method';

  const isMeasured = context.isProfiled || context.always;
  const frequency = isMeasured
    ? frequenciesOf(fn)[block.id]
    : prospectOf(fn, block) * TRUST_IN_A_CHAIN ** inlinedThrough.length;
  const whole = estimateWhole(template, args);
  const isTested =
    block.instructions.length - block.instructions.lastIndexOf(call) <= 3 && block.terminator.targets.length > 1;
  const saved =
    costOf(call) +
    (target ? 0 : call.method ? COST.property : COST.cell) -
    (target?.guard
      ? COST_OF_A_GUARD + (context.always || loopsOf(fn).innermost[block.id] ? 0 : COST_OF_A_BYTE * whole.size)
      : 0) +
    whole.folded +
    (isTested ? 2 * COST.branch * whole.knownResults : 0) +
    COST.property * args.filter((fact) => fact.age === 'new' && isOnly(fact, OBJECT)).length;
  const locals = [...template.fn.own.values()].filter(({ role }) => role === 'local').length;
  const isOnlyUse =
    !target && inlinedThrough.length === 0 && !block.isCopy && privateBindingOf(callee)?.uses.length === 1;
  const growth =
    whole.size + 2 * args.length + (target?.guard ? SIZE_OF_A_GUARD + 2 * args.length : -sizeOfOperation(call));
  const base = { template, node: call.node, isRequested: hint === 'inline' };
  const options: Option[] = [];
  const isWorthwhile = whole.size <= LARGEST_CALLEE && saved >= LEAST_SHARE * costOfCall(template.fn);
  if (isWorthwhile || base.isRequested || (context.always && whole.size <= 10 * LARGEST_CALLEE)) {
    const benefit = frequency * saved - (context.always ? 0 : COST_OF_A_LOCAL * locals * (1 - Math.min(frequency, 1)));
    const size = isOnlyUse ? Math.min(growth, context.always ? 8 : 8 + SHARE_OF_A_MOVE * whole.size) : growth;
    options.push({ ...base, only: undefined, benefit, size, description: `inline ${nameOf(call)}` });
  }
  const exit = isInSpan || call.method ? undefined : earlyExitOf(template.fn);
  if (exit) {
    const description = `inline the early exit of ${nameOf(call)}`;
    options.push({
      ...base,
      only: exit.blocks,
      benefit: frequency * exit.benefit,
      size: exit.size + 4 * args.length,
      description,
    });
  }
  return options.length > 0 ? options : 'it is too large';
}

export function inlineCalls(fn: FunctionIr, context: PassContext): boolean {
  const sites = findSites(fn, context);
  if (sites.length === 0) return false;
  const offers = sites.flatMap((site) => {
    const options = optionsAt(fn, context, site);
    if (typeof options !== 'string')
      return { site, options, fitness: options[0].benefit / Math.max(options[0].size, 1) };
    context.remark('refused', site.call.node, `inline ${nameOf(site.call)}: ${options}`);
    return [];
  });
  const chosen = new Map<Site, Option>();
  let size = sizeOfFunction(fn);
  for (const { site, options } of offers.sort((a, b) => b.fitness - a.fitness)) {
    const option = options.find((offer) => (size <= LARGEST_CALLER || offer.size <= 40) && context.accept(offer));
    if (!option) continue;
    chosen.set(site, option);
    size += option.size;
    if (!option.only && !site.target) context.noteInlined(site.site.callee, site.call.node!);
    if (!option.only) context.noteCallsTaken(site.site.callee, frequenciesOf(fn)[site.block.id]);
  }
  if (chosen.size === 0) return false;
  const { defs, uses } = countMentions(fn);
  const isSpare = (arg: Operand): boolean =>
    arg.kind === 'variable' && arg.role === 'temporary' && defs[arg.id] === 1 && uses[arg.id] === 1;
  const receivers = new Map<Site, Operand>();
  for (const site of chosen.keys()) {
    const { opener, target } = site;
    if (target) receivers.set(site, detachLoad(fn, opener!.block, opener!.load));
    // A table's function has no use for the table, so the load that would supply `this` goes too.
    else opener?.block.instructions.splice(opener.block.instructions.indexOf(opener.load), 1);
  }
  // Last first, since a graft takes what follows the call out of its block.
  for (const site of sites.reverse()) {
    const option = chosen.get(site);
    if (!option) continue;
    const { call, target } = site;
    const receiver = receivers.get(site);
    const spareArguments = new Set(option.only ? [] : call.args.filter(isSpare));
    const block = target ? guardCall(fn, site.block, call, receiver!, target) : site.block;
    graftCall(fn, { ...site, ...option, block, receiver, spareArguments });
  }
  return true;
}
