/** Estimates how often each function is called, for those that no profile has measured. */
import type * as t from '@babel/types';
import type { World } from '../ir/types';
import { failuresOf } from '../scope/failures';
import { methodsOf } from '../scope/methods';
import { forEachChild, staticKey, unwrap } from '../scope/syntax';
import type { Unit } from '../scope/types';

const LOOP_TRIPS = 8;
/** More than a half: it is not known which arm is the hot one, and missing it costs more than serving both. */
const ARM = 0.7;
const ROUNDS = 5;
/** Errors compound along a chain of calls, so each link passes on less than it was given. */
const DAMPING = 0.5;
const CALLS_OF_A_FAILURE = 0.001;
const ITERATING_METHOD =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|sort|replace|from)$/;

interface Edge {
  caller: Unit;
  /** A known function, or the name of a method, which stands for every function stored under it. */
  callee: Unit | string;
  frequency: number;
}

export interface Estimate {
  calls: number;
  /** How often its average piece of syntax is evaluated in one call. */
  density: number;
}

type Tally = Map<Unit, { nodes: number; evaluations: number }>;

function findEdges({ scopes }: World, tallies: Tally): Edge[] {
  const edges: Edge[] = [];
  const functionOf = (node: t.Node): Unit | undefined => {
    const reference = scopes.referenceOf.get(node);
    if (!reference?.binding) return scopes.unitOf.get(node);
    // The first value is as good a guess as a proved one, and costs far less.
    const [first] = reference.binding.references;
    const declarator = first.site.parent!.node;
    const value = declarator.type === 'VariableDeclarator' && declarator.id === first.node && declarator.init;
    const alias = value && scopes.referenceOf.get(value)?.binding?.functions[0];
    return reference.binding.functions[0] ?? (alias || (value ? scopes.unitOf.get(unwrap(value)) : undefined));
  };
  const noteCall = (node: t.CallExpression | t.NewExpression, caller: Unit, frequency: number): void => {
    const target = unwrap(node.callee);
    const callee =
      target.type === 'MemberExpression' ? staticKey(target.property, target.computed) : functionOf(target);
    if (callee && callee !== caller) edges.push({ caller, callee, frequency });
    const repeats = typeof callee === 'string' && ITERATING_METHOD.test(callee) ? LOOP_TRIPS : 1;
    for (const argument of node.arguments) {
      const callback = functionOf(argument);
      if (callback) edges.push({ caller, callee: callback, frequency: frequency * repeats });
    }
  };
  let [unit, frequency, tally] = [scopes.program, 1, { nodes: 0, evaluations: 0 }];
  const visitAt = (node: t.Node | null | undefined, factor: number): void => {
    const outer = frequency;
    frequency *= factor;
    if (node) visit(node);
    frequency = outer;
  };
  const visit = (node: t.Node): void => {
    tally.nodes++;
    tally.evaluations += frequency;
    switch (node.type) {
      case 'Identifier':
        return;
      case 'CallExpression':
      case 'NewExpression':
        noteCall(node, unit, frequency);
        return forEachChild(node, visit);
      case 'IfStatement':
      case 'ConditionalExpression':
        visit(node.test);
        visitAt(node.consequent, ARM);
        return visitAt(node.alternate, node.alternate?.type === 'IfStatement' ? 1 : ARM);
      case 'SwitchStatement':
        return forEachChild(node, (child) =>
          visitAt(child, child === node.discriminant ? 1 : 1 / Math.sqrt(node.cases.length)),
        );
      case 'ThrowStatement':
      case 'CatchClause':
        return forEachChild(node, (child) => visitAt(child, 0.001));
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return forEachChild(node, (child) =>
          visitAt(
            child,
            child === (node as t.ForStatement).init || child === (node as t.ForXStatement).right ? 1 : LOOP_TRIPS,
          ),
        );
      default: {
        const inner = 'params' in node ? scopes.unitOf.get(node) : undefined;
        if (!inner) return forEachChild(node, visit);
        const outer = [unit, frequency, tally] as const;
        [unit, frequency, tally] = [inner, 1, { nodes: 1, evaluations: 1 }];
        tallies.set(inner, tally);
        forEachChild(node, visit);
        [unit, frequency, tally] = outer;
      }
    }
  };
  visit(scopes.program.node);
  return edges;
}

/** Every function is taken to be called once from outside, and passes its calls on to those that it calls. */
export function estimateCalls(world: World): Map<Unit, Estimate> {
  const { functions } = world.scopes;
  const ids = new Map<Unit | string, number>(functions.map((unit, id) => [unit, id]));
  const namesakes: number[][] = [];
  functions.forEach((unit, id) => {
    for (const { name } of methodsOf(unit)) {
      if (!ids.has(name)) ids.set(name, functions.length + namesakes.push([]) - 1);
      namesakes[ids.get(name)! - functions.length].push(id);
    }
  });
  const tallies: Tally = new Map();
  const edges = findEdges(world, tallies)
    .map(({ caller, callee, frequency }) => ({ from: ids.get(caller), to: ids.get(callee), frequency }))
    .filter(({ to }) => to !== undefined);
  const { units: failing } = failuresOf(world.scopes);
  let calls = functions.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    const arriving = new Float64Array(ids.size);
    for (const { from, to, frequency } of edges) arriving[to!] += frequency * (from === undefined ? 1 : calls[from]);
    namesakes.forEach((group, index) => {
      for (const id of group) arriving[id] += arriving[functions.length + index] / group.length;
    });
    calls = functions.map((unit, id) => (failing.has(unit) ? CALLS_OF_A_FAILURE : (1 + arriving[id]) ** DAMPING));
  }
  return new Map(
    functions.map((unit, id) => {
      const { nodes, evaluations } = tallies.get(unit) ?? { nodes: 1, evaluations: 1 };
      return [unit, { calls: calls[id], density: evaluations / nodes }];
    }),
  );
}
