/** The calls of a function whose target is known, or likely. */
import type * as t from '@babel/types';
import { frequenciesOf } from '../../analysis/cost';
import { forEachWithFacts } from '../../analysis/values';
import { openSpansOf, spanChange } from '../../ir/spans';
import { dominatorsOf } from '../../ir/tidy';
import type { Block, CallSite, FunctionIr, InstructionOf } from '../../ir/types';
import { lastPartOf } from '../../scope/syntax';
import type { Fact } from '../../values/fact';
import type { MethodTarget, PassContext } from '../context';

type Call = InstructionOf<'call'>;

export interface Site {
  block: Block;
  call: Call;
  site: CallSite;
  /** Set where the callee is a method of the receiver. */
  target: MethodTarget | undefined;
  /** For a method call, the load of the method. */
  opener: { block: Block; load: InstructionOf<'load'> } | undefined;
  args: Fact[];
  isInSpan: boolean;
}

export function nameOf({ node }: Call): string {
  const callee = lastPartOf((node as t.CallExpression).callee);
  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  if (last.type === 'PrivateName') return `\`#${last.id.name}\``;
  return last.type === 'Identifier' ? `\`${last.name}\`` : 'a function';
}

function openerOf(fn: FunctionIr, start: Block, call: Call): Site['opener'] {
  for (let block = start; ; block = fn.blocks[dominatorsOf(fn).idom[block.id]]) {
    const { instructions } = block;
    for (
      let index = (block === start ? instructions.lastIndexOf(call) : instructions.length) - 1;
      index >= 0;
      index--
    ) {
      if (instructions[index].dest === call.args[0])
        return { block, load: instructions[index] as InstructionOf<'load'> };
    }
  }
}

function findTargets(fn: FunctionIr, context: PassContext): Map<Call, Pick<Site, 'site' | 'target'>> {
  const targets = new Map<Call, Pick<Site, 'site' | 'target'>>();
  for (const block of fn.blocks) {
    for (const call of block.instructions) {
      if (call.op !== 'call' || call.spread.length > 0) continue;
      const { site, methodSite } = call;
      const target = methodSite && context.targetOf(methodSite, frequenciesOf(fn)[block.id]);
      if (site) targets.set(call, { site, target: undefined });
      else if (typeof target === 'string') context.remark('refused', call.node, `inline ${nameOf(call)}: ${target}`);
      else if (target) targets.set(call, { site: { ...methodSite, callee: target.callee }, target });
    }
  }
  return targets;
}

export function findSites(fn: FunctionIr, context: PassContext): Site[] {
  const sites: Site[] = [];
  const targets = findTargets(fn, context);
  if (targets.size === 0) return sites;
  let [current, open]: [Block | undefined, number] = [undefined, 0];
  forEachWithFacts(fn, (call, factOf, block) => {
    if (block !== current) [current, open] = [block, openSpansOf(fn)[block.id]];
    open += spanChange(call);
    if (call.op !== 'call' || !targets.has(call)) return;
    const opener = call.method ? openerOf(fn, block, call) : undefined;
    sites.push({
      block,
      call,
      ...targets.get(call)!,
      opener,
      args: call.args.slice(1).map(factOf),
      isInSpan: open > 0,
    });
  });
  return sites;
}
