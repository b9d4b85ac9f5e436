/** Influenced nodes, the places where knowing more about a variable would fold something, and their regions of influence. */
import type * as t from '@babel/types';
import { openSpansOf } from '../ir/spans';
import { cached, loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand, Variable } from '../ir/types';
import * as F from '../values/fact';
import { isAmong, type Fact } from '../values/fact';
import { evaluateBinary, evaluateUnary } from '../values/operators';
import type { Environment } from './environment';
import { slotsOf } from './liveness';
import { valuesOf } from './values';

/** The most blocks that one influenced node reaches back over, and that several together do. */
export const NEAR = 120;
export const FAR = 3000;

export interface Influenced {
  block: Block;
  node: t.Node | undefined;
  /** The variables whose values at the start of the block decide it. */
  variables: Variable[];
  /** Whether a fact that is not a constant would be enough. */
  isDecidedBy(fact: Fact): boolean;
  isTest: boolean;
}

/** For each block, the variables whose facts at its start can still reach an influenced node. */
export type RegionOfInfluence = Map<Block, Set<Variable>>;

const isFoldable = ({ op }: Instruction): boolean => op === 'copy' || op === 'unary' || op === 'binary';

/** What the instructions before `end` compute `wanted` from, among the values that the block starts with. */
function sourcesOf(
  block: Block,
  end: number,
  wanted: Iterable<Operand>,
  follows: (instruction: Instruction) => boolean,
): Set<Variable> {
  const sources = new Set<Variable>();
  for (const operand of wanted) if (operand.kind === 'variable') sources.add(operand);
  for (let index = end - 1; index >= 0 && sources.size > 0; index--) {
    const instruction = block.instructions[index];
    if (!instruction.dest || !sources.delete(instruction.dest) || !follows(instruction)) continue;
    for (const arg of instruction.args) if (arg.kind === 'variable') sources.add(arg);
  }
  return sources;
}

function probeOf(block: Block, factOf: (operand: Operand) => Fact): (fact: Fact) => boolean {
  const { terminator, instructions } = block;
  if (terminator.op === 'switch') {
    return (fact) => F.isOnly(fact, F.ZEROS) || !(fact.types & (F.NUMBER | F.STRING));
  }
  const definition = instructions.at(-1);
  if (definition?.op !== 'binary' || definition.dest !== terminator.args[0]) {
    return (fact) =>
      isAmong(fact, terminator.op === 'branch' && terminator.test === 'nullish' ? F.NULLISH : F.FALSY) !== undefined;
  }
  const before = instructions.at(-2);
  const isTypeTest = before?.op === 'unary' && before.operator === 'typeof';
  const [left, right] = definition.args.map(factOf);
  const decides = (fact: Fact): boolean =>
    evaluateBinary(definition.operator, fact, right).constant !== undefined ||
    (!right.constant && evaluateBinary(definition.operator, left, fact).constant !== undefined);
  return (fact) => (isTypeTest ? decides(evaluateUnary('typeof', fact)) : decides(fact));
}

interface Traits {
  /** Whether some assignment gives it a constant, or anything else that tests can tell apart. */
  getsConstant: boolean;
  getsKnown: boolean;
  tests: number;
  /** The headers of loops in which it counts. Its first value there is not worth a copy of the loop. */
  countsIn: Set<number>;
  assignments: number;
}

export interface Influence {
  influenced: Influenced[];
  isCounter(variable: Variable, header: Block): boolean;
}

export const influenceOf = cached((fn): Influence => {
  const { atEntry, cursor } = valuesOf(fn);
  const spans = openSpansOf(fn);
  const { innermost } = loopsOf(fn);
  const traits = new Map<Variable, Traits>();
  const traitsOf = (variable: Variable): Traits => {
    let own = traits.get(variable);
    if (!own) {
      const assignments = variable.role === 'temporary' ? 0 : 1;
      traits.set(
        variable,
        (own = {
          getsConstant: false,
          getsKnown: variable.role === 'local',
          tests: 0,
          countsIn: new Set(),
          assignments,
        }),
      );
    }
    return own;
  };
  const found: Influenced[] = [];
  const copies: [Variable, Variable][] = [];
  for (const block of fn.blocks) {
    const environment = atEntry[block.id];
    if (!environment) continue;
    const { instructions, terminator } = block;
    const endsInSpan = terminator.targets.some(({ id }) => spans[id] > 0);
    cursor.start(block, environment);
    const assignedHere = new Set<Variable>();
    for (const instruction of instructions) {
      const { dest, args, op } = instruction;
      if (!dest) continue;
      const fact = cursor.evaluate(instruction);
      if (op === 'copy' && args[0].kind === 'variable') copies.push([dest, args[0]]);
      const isOpen = (arg: Operand): boolean => arg.kind === 'variable' && !cursor.factOf(arg).constant;
      if ((op === 'binary' || op === 'unary') && !fact.constant && !endsInSpan && dest !== terminator.args[0]) {
        const variables = args.filter(isOpen) as Variable[];
        if (!variables.some((variable) => assignedHere.has(variable))) {
          found.push({ block, node: instruction.node, variables, isDecidedBy: () => false, isTest: false });
        }
      }
      const own = traitsOf(dest);
      own.assignments++;
      own.getsConstant ||= fact.constant !== undefined;
      own.getsKnown ||= fact !== F.ANY;
      if (op !== 'copy' && (args.includes(dest) || op === 'step')) {
        for (let loop = innermost[block.id]; loop; loop = loop.parent) own.countsIn.add(loop.header);
      }
      if (op !== 'copy') assignedHere.add(dest);
      cursor.step(instruction, fact);
    }
    if (terminator.op !== 'branch' && terminator.op !== 'switch') continue;
    const sources = [...sourcesOf(block, instructions.length, terminator.args, isFoldable)];
    // In `x === FAILED` it is `x` that we may know more about.
    const variables = sources.length > 1 ? sources.filter(({ known }) => !known || known.kind === 'unknown') : sources;
    const last = instructions.at(-1);
    // A test tells something of its own operands too, even of those that the block has only just computed.
    const tested =
      last?.dest === terminator.args[0] ? [...last.args, ...variables] : [...terminator.args, ...variables];
    for (const variable of new Set(tested))
      if (variable.kind === 'variable') traitsOf(variable).tests += innermost[block.id] ? 2 : 1;
    if (
      variables.length === 0 ||
      variables.every(({ known }) => known && known.kind !== 'unknown') ||
      endsInSpan ||
      (terminator.op === 'branch' && terminator.free)
    )
      continue;
    const facts = new Map((last?.args ?? []).map((arg) => [arg, cursor.factOf(arg)]));
    found.push({
      block,
      node: terminator.node,
      variables,
      isDecidedBy: probeOf(block, (arg) => facts.get(arg)!),
      isTest: true,
    });
  }
  for (const [dest, source] of copies) {
    const [own, theirs] = [traitsOf(dest), traitsOf(source)];
    own.getsConstant ||= theirs.getsConstant;
    own.getsKnown ||= theirs.getsKnown || theirs.tests > 0;
    own.assignments += theirs.assignments > 1 || theirs.tests > 0 ? 1 : 0;
  }
  const differsByPath = (variable: Variable): boolean => {
    const { getsKnown, assignments, tests } = traitsOf(variable);
    return (getsKnown && assignments > 1) || tests > 1;
  };
  const mayBeConstant = (variable: Variable): boolean => traitsOf(variable).getsConstant;
  return {
    influenced: found.filter(({ variables, isTest }) =>
      isTest ? variables.some(differsByPath) : variables.every(mayBeConstant),
    ),
    isCounter: (variable, header) => traits.get(variable)?.countsIn.has(header.id) ?? false,
  };
});

const keepsFacts = (instruction: Instruction): boolean =>
  instruction.op === 'copy' ||
  instruction.op === 'unary' ||
  (instruction.op === 'binary' &&
    instruction.args.some(({ kind }) => kind === 'constant') &&
    !instruction.args.includes(instruction.dest!));

/** Walks back from the influenced nodes to the assignments that feed them, nearest first, over at most `limit` blocks. */
export function regionOfInfluence(
  fn: FunctionIr,
  nodes: readonly Influenced[],
  limit: number,
  stopsAt?: (block: Block, variable: Variable) => boolean,
): RegionOfInfluence {
  const { isCounter } = influenceOf(fn);
  const region: RegionOfInfluence = new Map();
  const pending: [Block, Variable][] = [];
  const add = (block: Block, variable: Variable): void => {
    if (isCounter(variable, block) || (region.size >= limit && !region.has(block))) return;
    const variables = region.get(block) ?? new Set();
    region.set(block, variables);
    if (variables.has(variable)) return;
    variables.add(variable);
    if (!stopsAt?.(block, variable)) pending.push([block, variable]);
  };
  for (const { block, variables } of nodes) for (const variable of variables) add(block, variable);
  for (const [block, variable] of pending) {
    for (const predecessor of new Set(block.predecessors)) {
      if (predecessor.terminator.dest === variable) continue;
      for (const source of sourcesOf(predecessor, predecessor.instructions.length, [variable], keepsFacts))
        add(predecessor, source);
    }
  }
  return region;
}

/** The merges at which a fact is lost that would have decided an influenced node. */
export function destructiveMergesOf(fn: FunctionIr): Set<Block> {
  const { atEntry, onEdges } = valuesOf(fn);
  const slots = slotsOf(fn).of;
  const merges = new Set<Block>();
  for (const node of influenceOf(fn).influenced) {
    const decides = (environment: Environment | undefined, { id }: Variable): boolean => {
      const fact = slots[id] < 0 ? undefined : environment?.get(slots[id]);
      return fact !== undefined && (fact.constant !== undefined || node.isDecidedBy(fact));
    };
    for (const [block, variables] of regionOfInfluence(fn, [node], NEAR)) {
      const arriving = block.predecessors.map((from) => onEdges[from.id][from.terminator.targets.indexOf(block)]);
      const isLost = (variable: Variable): boolean =>
        !decides(atEntry[block.id], variable) && arriving.some((environment) => decides(environment, variable));
      if (arriving.length > 1 && [...variables].some(isLost)) merges.add(block);
    }
  }
  return merges;
}
