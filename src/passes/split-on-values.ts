/** The splitter's client for the value analysis: keeps paths apart while they know different things about a variable. */
import { COST, costOf } from '../analysis/cost';
import { effectsOf, isRemovable } from '../analysis/effects';
import type { Environment } from '../analysis/environment';
import {
  FAR,
  influenceOf,
  NEAR,
  regionOfInfluence,
  type Influenced,
  type RegionOfInfluence,
} from '../analysis/influence';
import { slotsOf } from '../analysis/liveness';
import { sizeOfOperation } from '../analysis/size';
import { valuesOf } from '../analysis/values';
import { constant, replaceWithCopy } from '../ir/build';
import { isSynthetic } from '../ir/operations';
import { mentionsOf } from '../ir/tidy';
import type { Block, FunctionIr, Variable } from '../ir/types';
import { includes, keyOf, type Fact } from '../values/fact';
import { isWorthRepeating, showPrimitive, type Primitive } from '../values/primitive';
import type { PassContext } from './context';
import type { Automaton, Step } from './split/automaton';
import { split, type Candidate } from './split/splitter';

const MOST_FALLBACKS = 24;

/** What a path knows beyond what all paths do. */
type State = readonly { variable: Variable; fact: Fact }[];

/** Whether the variable only carries an outcome, such as the result of an inlined test, to one place. */
const isFlag = (fn: FunctionIr, variable: Variable): boolean =>
  isSynthetic(variable) && mentionsOf(fn).uses[variable.id] === 1;

class ValueAutomaton implements Automaton<State> {
  readonly region: ReadonlySet<Block>;
  readonly description: string;
  readonly node: Influenced['node'];
  private readonly usefulness = new Map<string, boolean>();

  constructor(
    private readonly fn: FunctionIr,
    private readonly influenced: readonly Influenced[],
    private readonly tracked: RegionOfInfluence,
  ) {
    this.region = new Set(tracked.keys());
    this.node = influenced[0].node;
    const names = new Set(
      influenced.flatMap(({ variables }) =>
        variables.filter(({ role }) => role !== 'temporary').map(({ name }) => `\`${name}\``),
      ),
    );
    this.description = `split the paths on which ${[...names].slice(0, 3).join(' or ') || 'a value'} is known`;
  }

  keyOf(state: State): string {
    return state.map(({ variable, fact }) => `${variable.id}=${keyOf(fact)}`).join();
  }

  surviving(state: State, blocks: readonly Block[]): State | undefined {
    const rest = state.filter(({ variable }) =>
      blocks.every(({ instructions }) => instructions.every(({ dest }) => dest !== variable)),
    );
    return rest.length > 0 ? rest : undefined;
  }

  private isUseful(fact: Fact): boolean {
    if (fact.constant) return true;
    const key = keyOf(fact);
    if (!this.usefulness.has(key))
      this.usefulness.set(
        key,
        this.influenced.some(({ isDecidedBy }) => isDecidedBy(fact)),
      );
    return this.usefulness.get(key)!;
  }

  private stateOn(target: Block, environment: Environment | undefined): State | undefined {
    const variables = this.tracked.get(target);
    const common = valuesOf(this.fn).atEntry[target.id];
    if (!variables || !environment || !common) return undefined;
    const slots = slotsOf(this.fn).of;
    const state: State[number][] = [];
    for (const variable of variables) {
      const slot = slots[variable.id];
      if (slot < 0) continue;
      const fact = environment.get(slot);
      if (!includes(fact, common.get(slot)) && this.isUseful(fact)) state.push({ variable, fact });
    }
    return state.length > 0 ? state : undefined;
  }

  step(block: Block, state: State | undefined): Step<State> {
    const { fn } = this;
    const { atEntry, onEdges, cursor } = valuesOf(fn);
    const { instructions, terminator } = block;
    const statesOn = (edges: readonly (Environment | undefined)[]): (State | undefined)[] =>
      edges.map((environment, index) => this.stateOn(terminator.targets[index], environment));
    const step: Step<State> = { benefit: 0, shrinkage: 0, signature: '', out: [] };
    if (!state || !atEntry[block.id]) return { ...step, out: statesOn(onEdges[block.id]) };

    const slots = slotsOf(fn).of;
    cursor.start(
      block,
      atEntry[block.id]!.with(
        state.map(({ variable }) => slots[variable.id]),
        state.map(({ fact }) => fact),
      ),
    );
    const folds = new Map<number, Primitive>();
    instructions.forEach((instruction, index) => {
      const fact = cursor.evaluate(instruction);
      const isOperator = instruction.op === 'binary' || instruction.op === 'unary';
      if (
        isOperator &&
        fact.constant &&
        isWorthRepeating(fact.constant.value) &&
        isRemovable(effectsOf(fn.world, instruction, cursor.factOf))
      ) {
        folds.set(index, fact.constant.value);
        step.benefit += COST.operator + COST.move;
        step.shrinkage += sizeOfOperation(instruction) - (instruction.dest === terminator.args[0] ? 0 : 2);
        step.signature += `${index}=${showPrimitive(fact.constant.value)} `;
      }
      cursor.step(instruction, fact);
    });
    const edges = cursor.edges();
    const possible = edges.findIndex(Boolean);
    const isTest = terminator.op === 'switch' || (terminator.op === 'branch' && !terminator.free);
    if (isTest && possible >= 0 && possible === edges.findLastIndex(Boolean)) {
      step.taken = possible;
      step.benefit += costOf(terminator) + COST.move;
      step.shrinkage += sizeOfOperation(terminator);
      step.freesFlag = state.some(({ variable, fact }) => fact.constant && isFlag(fn, variable));
    }
    step.specialise = (copy) =>
      folds.forEach(
        (value, index) => (copy.instructions[index] = replaceWithCopy(copy.instructions[index], constant(value))),
      );
    return { ...step, out: statesOn(edges) };
  }
}

/** Groups the influenced nodes whose regions overlap in some variable: they are served by the same copies. */
function groupByRegion(fn: FunctionIr, influenced: readonly Influenced[]): Influenced[][] {
  const owners = new Map<Variable, Map<Block, Influenced[]>>();
  const mergedInto = new Map<Influenced[], Influenced[]>();
  const current = (group: Influenced[]): Influenced[] => {
    let latest = group;
    while (mergedInto.has(latest)) latest = mergedInto.get(latest)!;
    return latest;
  };
  const groups = influenced.map((node) => {
    let group = [node];
    const isClaimed = (block: Block, variable: Variable): boolean => {
      const byBlock = owners.get(variable) ?? new Map<Block, Influenced[]>();
      owners.set(variable, byBlock);
      const claimant = byBlock.get(block);
      if (!claimant) byBlock.set(block, group);
      const other = claimant && current(claimant);
      // An outer variable never changes, so sharing one does not relate two tests.
      if (other && other !== group && (variable.role !== 'outer' || node.variables.length === 1)) {
        const [small, large] = other.length < group.length ? [other, group] : [group, other];
        for (const member of small) large.push(member);
        mergedInto.set(small, (group = large));
      }
      return claimant !== undefined;
    };
    regionOfInfluence(fn, [node], NEAR, isClaimed);
    return group;
  });
  return [...new Set(groups.map(current))].map((group) => group.sort((a, b) => a.block.id - b.block.id));
}

export function splitOnValues(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.blocks.some(({ predecessors }) => predecessors.length > 1)) return false;
  const automatonOf = (nodes: Influenced[], limit: number): Automaton<State> =>
    new ValueAutomaton(fn, nodes, regionOfInfluence(fn, nodes, limit));
  const hasMerge = ({ region }: Automaton<State>): boolean =>
    [...region].some(({ predecessors }) => predecessors.length > 1);
  const candidates = groupByRegion(fn, influenceOf(fn).influenced).map((group): Candidate => ({
    automaton: automatonOf(group, group.length > 1 ? FAR : NEAR),
    fallbacks: () =>
      group.length > 1
        ? group
            .slice(0, MOST_FALLBACKS)
            .map((node) => automatonOf([node], NEAR))
            .filter(hasMerge)
        : [],
  }));
  return split(
    fn,
    context,
    candidates.filter(({ automaton }) => hasMerge(automaton as Automaton<State>)),
  );
}
