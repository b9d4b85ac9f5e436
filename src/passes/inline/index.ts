/**
 * Inlines calls of known functions, graph and all. The call goes, and what the callee decided becomes a merge in the
 * caller, which the splitter then threads to the caller's test of the result (Bodík, chapter 7).
 */
import type * as t from '@babel/types';
import { COST, costOf, costOfCall, frequenciesOf } from '../../analysis/cost';
import { sizeOfFunction, sizeOfOperation } from '../../analysis/size';
import { forEachWithFacts } from '../../analysis/values';
import { countMentions } from '../../ir/operations';
import { isOneExpression, openSpansOf, spanChange } from '../../ir/spans';
import { dominatorsOf } from '../../ir/tidy';
import type { Block, FunctionIr, InstructionOf, Operand } from '../../ir/types';
import { inliningHint } from '../../scope/comments';
import { privateBindingOf } from '../../scope/helpers';
import type { FunctionUnit } from '../../scope/types';
import { OBJECT, isOnly, type Fact } from '../../values/fact';
import type { Offer, PassContext } from '../context';
import { earlyExitOf, estimateWhole } from './estimate';
import { graftCall, type Graft } from './graft';
import { obstacleAt, obstacleInSource } from './obstacles';

const DEEPEST = 6;
/** In minified bytes. A JIT compiles large functions late or never, and inlines only small ones itself. */
const LARGEST_CALLEE = 700;
const LARGEST_CALLER = 12_000;
/** Every local makes every call of the caller a little slower, since the frame must be cleared. */
const COST_OF_A_LOCAL = 0.1;
/** A callee is not worth copying if the call is less than this share of its work. */
const LEAST_SHARE = 0.02;

type Call = InstructionOf<'call'>;

interface Site {
  block: Block;
  call: Call;
  args: Fact[];
  isInSpan: boolean;
}

function findSites(fn: FunctionIr): Site[] {
  const sites: Site[] = [];
  if (
    !fn.blocks.some(({ instructions }) =>
      instructions.some((instruction) => instruction.op === 'call' && instruction.site),
    )
  )
    return sites;
  let [current, open]: [Block | undefined, number] = [undefined, 0];
  forEachWithFacts(fn, (instruction, factOf, block) => {
    if (block !== current) [current, open] = [block, openSpansOf(fn)[block.id]];
    open += spanChange(instruction);
    if (instruction.op !== 'call' || !instruction.site || instruction.spread.length > 0) return;
    sites.push({ block, call: instruction, args: instruction.args.slice(1).map(factOf), isInSpan: open > 0 });
  });
  return sites;
}

function hintOf({ site }: FunctionUnit): ReturnType<typeof inliningHint> {
  let hint = inliningHint(site.node.leadingComments);
  for (let outer = site.parent; !hint && outer && /^(Variable|Export)/.test(outer.node.type); outer = outer.parent) {
    hint = inliningHint(outer.node.leadingComments);
  }
  return hint;
}

function nameOf({ node }: Call): string {
  const { callee } = node as t.CallExpression;
  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  return last.type === 'Identifier' ? `\`${last.name}\`` : 'a function';
}

type Option = Offer & Pick<Graft, 'template' | 'only'>;

/** The ways to inline at a site, the most complete first, or why there is none. */
function optionsAt(fn: FunctionIr, context: PassContext, { block, call, args, isInSpan }: Site): Option[] | string {
  const site = call.site!;
  const { callee, inlinedThrough } = site;
  const hint = site.hint ?? hintOf(callee);
  if (hint === 'noinline') return 'it is marked @__NOINLINE__';
  if (callee === fn.unit || inlinedThrough.includes(callee) || inlinedThrough.length >= DEEPEST)
    return 'it is recursive';
  const early = obstacleInSource(callee);
  const template = early ? undefined : context.templateOf(callee);
  if (!template) return early ?? 'it is left as written';
  const obstacle = obstacleAt(site, fn, template.fn);
  if (obstacle) return obstacle;
  if (isInSpan && !isOneExpression(template.fn))
    return 'it is more than an expression, and is called within the arguments of a method';

  const frequency = frequenciesOf(fn)[block.id];
  const whole = estimateWhole(template, args);
  const isTested =
    block.instructions.length - block.instructions.lastIndexOf(call) <= 3 && block.terminator.targets.length > 1;
  const saved =
    costOf(call) +
    (call.method ? COST.property : COST.cell) +
    whole.folded +
    (isTested ? 2 * COST.branch * whole.knownResults : 0) +
    COST.property * args.filter((fact) => fact.age === 'new' && isOnly(fact, OBJECT)).length;
  const locals = [...template.fn.own.values()].filter(({ role }) => role === 'local').length;
  const isOnlyUse = inlinedThrough.length === 0 && !block.isCopy && privateBindingOf(callee)?.uses.length === 1;
  const growth = whole.size + 2 * args.length - sizeOfOperation(call);
  const base = { template, node: call.node, isRequested: hint === 'inline' };
  const options: Option[] = [];
  const isWorthwhile = whole.size <= LARGEST_CALLEE && saved >= LEAST_SHARE * costOfCall(template.fn);
  if (isWorthwhile || base.isRequested || (context.always && whole.size <= 10 * LARGEST_CALLEE)) {
    const benefit = frequency * saved - (context.always ? 0 : COST_OF_A_LOCAL * locals);
    // The helper itself goes once its only call has.
    const size = isOnlyUse ? Math.min(growth, 8) : growth;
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

/** A table's function is called with no use for the table, so the load that would supply `this` goes too. */
function removeMethodLoad(fn: FunctionIr, { block, call }: Site): void {
  const { idom } = dominatorsOf(fn);
  for (let id = block.id; ; id = idom[id]) {
    const { instructions } = fn.blocks[id];
    const end = id === block.id ? instructions.indexOf(call) : Infinity;
    const index = instructions.findLastIndex(({ dest }, at) => at < end && dest === call.args[0]);
    if (index >= 0) return void instructions.splice(index, 1);
  }
}

export function inlineCalls(fn: FunctionIr, context: PassContext): boolean {
  const sites = findSites(fn);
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
  const largest = Math.max(LARGEST_CALLER, Number.isFinite(size) ? 0 : Infinity);
  for (const { site, options } of offers.sort((a, b) => b.fitness - a.fitness)) {
    const option = options.find((offer) => (size <= largest || offer.size <= 40) && context.accept(offer));
    if (!option) continue;
    chosen.set(site, option);
    size += option.size;
    if (!option.only) context.noteInlined(site.call.site!.callee, site.call.node!);
  }
  if (chosen.size === 0) return false;
  const { defs, uses } = countMentions(fn);
  const isSpare = (arg: Operand): boolean =>
    arg.kind === 'variable' && arg.role === 'temporary' && defs[arg.id] === 1 && uses[arg.id] === 1;
  for (const site of chosen.keys()) if (site.call.method) removeMethodLoad(fn, site);
  // Last first, since a graft takes what follows the call out of its block.
  for (const site of sites.reverse()) {
    const option = chosen.get(site);
    const spareArguments = new Set(option?.only ? [] : site.call.args.filter(isSpare));
    if (option) graftCall(fn, { ...site, ...option, spareArguments });
  }
  return true;
}
