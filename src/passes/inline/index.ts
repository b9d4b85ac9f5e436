/**
 * Inlines calls of known functions, graph and all. The call goes, and what the callee decided becomes a merge in the
 * caller, which the splitter then threads to the caller's test of the result (Bodík, chapter 7).
 */
import { frequenciesOf } from '../../analysis/cost';
import { livenessOf, slotsOf } from '../../analysis/liveness';
import { sizeOfFunction } from '../../analysis/size';
import { countMentions } from '../../ir/operations';
import { isInFinalizer, regionsOf } from '../../ir/regions';
import type { Block, FunctionIr, Operand, Variable } from '../../ir/types';
import type { PassContext } from '../context';
import { graftCall } from './graft';
import { detachLoad, guardCall } from './guard';
import { optionsAt, type Option } from './options';
import { findSites, nameOf, type Site } from './sites';

/** In minified bytes. A JIT compiles large functions late or never. */
const LARGEST_CALLER = 12_000;

function mayOutlive(fn: FunctionIr, { id, terminator }: Block, variable: Variable): boolean {
  const region = regionsOf(fn)[id];
  // Liveness does not follow a value out of a finalizer.
  if (isInFinalizer(region)) return true;
  return [...terminator.targets, ...(region?.landings ?? [])].some((next) => livenessOf(fn).isLiveIn(next, variable));
}

/** The temporaries that a callee may take for its parameters, and so assign: nothing reads them after the call, not even its next run. */
function findSpareArguments(fn: FunctionIr, sites: readonly Site[]): Set<Operand> {
  const { defs, uses } = countMentions(fn);
  const spare = new Set<Operand>();
  for (const { block, call } of sites) {
    for (const arg of call.args) {
      if (arg.kind !== 'variable' || arg.role !== 'temporary' || defs[arg.id] !== 1 || uses[arg.id] !== 1) continue;
      if (slotsOf(fn).of[arg.id] < 0 || !mayOutlive(fn, block, arg)) spare.add(arg);
    }
  }
  return spare;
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
    for (const alias of option.aliases.values()) context.noteAliasUsed(alias);
    if (!option.only && !site.target) context.noteInlined(site.site.callee, site.call.node!);
    if (!option.only) context.noteCallsTaken(site.site.callee, frequenciesOf(fn)[site.block.id]);
  }
  if (chosen.size === 0) return false;
  const spare = findSpareArguments(fn, [...chosen.keys()]);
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
    const spareArguments = option.only ? new Set<Operand>() : spare;
    const block = target ? guardCall(fn, site.block, call, receiver!, target) : site.block;
    graftCall(fn, { ...site, ...option, block, receiver, spareArguments });
  }
  return true;
}
