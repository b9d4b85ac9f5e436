/** Finds the stretch of the output over which each free variable must keep its value. */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import { Unwritable, type EmitContext } from './context';
import { inRunningOrder } from './walk';

/** Babel overflows its stack at about twice this depth, so the output goes deeper only if the source did. */
const DEEPEST_OUTPUT = 500;
/** The braces and assignments that the output may add to such a source. */
const MOST_ADDED_DEPTH = 8;

function depthOf(root: t.Node): number {
  let depth = 0;
  for (let level = [root]; level.length > 0; depth++) {
    const next: t.Node[] = [];
    for (const node of level) forEachChild(node, (child) => void next.push(child));
    level = next;
  }
  return depth;
}

interface Stretch {
  start: number;
  end: number;
}

interface LoopStretch extends Stretch {
  parent: LoopStretch | undefined;
}

interface Usage extends Stretch {
  mentions: t.Node[];
  namesFunction?: boolean;
  /** The innermost loops around its first and its last mention. */
  firstLoop: LoopStretch | undefined;
  lastLoop: LoopStretch | undefined;
}

function findUsages(context: EmitContext, body: t.Node): Map<Variable, Usage> {
  const usages = new Map<Variable, Usage>();
  let clock = 0;
  let depth = 0;
  let sourceDepth: number | undefined;
  let loop: LoopStretch | undefined;
  const mention = (node: t.Node): void => {
    const variable = context.variableOf.get(node);
    if (!variable || variable.pinned) return;
    const usage = usages.get(variable) ?? { start: clock, end: clock, mentions: [], firstLoop: loop, lastLoop: loop };
    usages.set(variable, usage);
    usage.mentions.push(node);
    usage.end = clock++;
    usage.lastLoop = loop;
  };
  const noteName = ({ left, right }: t.AssignmentExpression): void => {
    const variable = context.variableOf.get(left);
    const usage = variable?.name === context.expectedNames.get(right) && usages.get(variable!);
    if (usage) usage.namesFunction = true;
  };
  const mentionAll = (node: t.Node): void =>
    node.type === 'Identifier' ? mention(node) : inRunningOrder(node, mentionAll);
  const visit = (node: t.Node): void => {
    if (node.type === 'Identifier') return mention(node);
    if (context.nested.has(node)) return;
    if (++depth > DEEPEST_OUTPUT && depth > (sourceDepth ??= depthOf(context.fn.unit.body)) + MOST_ADDED_DEPTH)
      throw new Unwritable('the output would be nested too deeply', true);
    const isLoop = /^(For|While|DoWhile)/.test(node.type);
    // The parts of a pattern are read and assigned in turn, so none of them may share a name with another.
    const isPattern = node.type === 'ArrayPattern' || node.type === 'ObjectPattern';
    // What an initialiser or an iterated expression assigns enters the loop from outside.
    const isEach = node.type === 'ForInStatement' || node.type === 'ForOfStatement';
    const init = node.type === 'ForStatement' ? node.init : isEach ? node.right : undefined;
    if (init) visit(init);
    if (isLoop) loop = { start: clock++, end: 0, parent: loop };
    inRunningOrder(node, init ? (child) => child !== init && visit(child) : visit);
    if (isPattern) inRunningOrder(node, visit);
    // `x += y` reads `x` first, and writes it last.
    if (node.type === 'AssignmentExpression' && node.operator !== '=') mention(node.left);
    if (node.type === 'AssignmentExpression' && context.expectedNames.get(node.right)) noteName(node);
    if (isLoop) {
      loop!.end = clock++;
      loop = loop!.parent;
    }
    // A catch parameter hides its name throughout the clause.
    if (node.type === 'CatchClause' && node.param) mentionAll(node.param);
    depth--;
  };
  visit(body);
  return usages;
}

/** A value that enters or leaves a loop must survive all of it. */
function stretchOf({ start, end, firstLoop, lastLoop }: Usage): Stretch {
  const stretch = { start, end };
  for (let loop = firstLoop; loop && loop.end < end; loop = loop.parent) stretch.start = loop.start;
  for (let loop = lastLoop; loop && loop.start > start; loop = loop.parent) stretch.end = loop.end;
  return stretch;
}

export interface Tenant extends Stretch {
  variable: Variable;
  mentions: t.Node[];
  /** Whether a function takes its `name` from the variable. Under another name that would need an object made for it. */
  namesFunction: boolean;
}

/** In the order in which they start. `liveAtEntry` are the variables that rely on starting as undefined. */
export function findTenants(context: EmitContext, body: t.Node, liveAtEntry: ReadonlySet<Variable>): Tenant[] {
  const tenants = [...findUsages(context, body)].map(([variable, usage]) => {
    const stretch = liveAtEntry.has(variable) ? { start: -1, end: Infinity } : stretchOf(usage);
    return { variable, mentions: usage.mentions, namesFunction: usage.namesFunction ?? false, ...stretch };
  });
  return tenants.sort((a, b) => a.start - b.start);
}
