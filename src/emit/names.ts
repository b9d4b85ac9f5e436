/**
 * Names the function's free variables. Two of them share a name, and so a slot in the engine's frame, when they had
 * the same name in the source (or are both temporaries) and their stretches of the output do not overlap.
 */
import { isValidIdentifier } from '@babel/types';
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import { Unwritable, type EmitContext } from './context';
import { GLOBALS_OF_HOLDERS } from './holders';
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

const isUsable = (name: string): boolean =>
  isValidIdentifier(name) && name !== 'arguments' && name !== 'eval' && name !== 'async';

/**
 * `reserved` are the outer names that the function or one inside it mentions. `liveAtEntry` are the variables that
 * rely on starting as undefined.
 */
export function chooseNames(
  context: EmitContext,
  body: t.Node,
  reserved: ReadonlySet<string>,
  liveAtEntry: ReadonlySet<Variable>,
): void {
  const taken = new Set([...reserved, ...GLOBALS_OF_HOLDERS]);
  for (const variable of context.fn.variables) if (variable.pinned) taken.add(variable.name);
  const usages = [...findUsages(context, body)].map(([variable, usage]) => {
    const stretch = liveAtEntry.has(variable) ? { start: -1, end: Infinity } : stretchOf(usage);
    return { variable, mentions: usage.mentions, ...stretch };
  });
  usages.sort((a, b) => a.start - b.start);
  const sourceNames = new Set(
    usages.filter(({ variable }) => variable.role === 'local').map(({ variable }) => variable.name),
  );

  const families = new Map<string, { slots: { name: string; busyUntil: number }[]; next: number }>();
  for (const { variable, mentions, start, end } of usages) {
    const isOwn = variable.role === 'local';
    const stem = variable.role === 'temporary' ? 'tmp' : variable.name;
    const key = `${isOwn} ${stem}`;
    const family = families.get(key) ?? { slots: [], next: 1 };
    families.set(key, family);
    let slot = family.slots.find(({ busyUntil }) => busyUntil < start);
    while (!slot) {
      const count = family.next++;
      const name = count === 1 ? stem : `${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
      const isSourceName = isOwn && count === 1;
      if (taken.has(name) || (!isSourceName && (sourceNames.has(name) || !isUsable(name)))) continue;
      taken.add(name);
      family.slots.push((slot = { name, busyUntil: end }));
    }
    slot.busyUntil = end;
    for (const node of mentions) (node as t.Identifier).name = slot.name;
  }
}
