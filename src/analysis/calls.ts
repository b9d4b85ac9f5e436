/** Estimates how often each function is called, for those that no profile has measured. */
import type * as t from '@babel/types';
import type { World } from '../ir/types';
import { failuresOf } from '../scope/failures';
import { methodsOf } from '../scope/methods';
import { forEachChild, staticKey, unwrap } from '../scope/syntax';
import type { Unit } from '../scope/types';

const LOOP_TRIPS = 8;
const ROUNDS = 5;
/** Errors compound along a chain of calls, so each link passes on less than it was given. */
const DAMPING = 0.6;
const CALLS_OF_A_FAILURE = 0.001;
const ITERATING_METHOD =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|sort|replace|from)$/;

interface Edge {
  caller: Unit;
  /** A known function, or the name of a method, which stands for every function stored under it. */
  callee: Unit | string;
  frequency: number;
}

function findEdges({ scopes, facts }: World): Edge[] {
  const edges: Edge[] = [];
  const functionOf = (node: t.Node): Unit | undefined => {
    const reference = scopes.referenceOf.get(node);
    const known = reference?.binding && facts.settledValue(reference);
    return known?.kind === 'function' ? known.unit : (reference?.binding?.functions[0] ?? scopes.unitOf.get(node));
  };
  const noteCall = (node: t.CallExpression | t.NewExpression, caller: Unit, frequency: number): void => {
    const target = unwrap(node.callee);
    const callee =
      target.type === 'MemberExpression' ? staticKey(target.property, target.computed) : functionOf(target);
    if (callee) edges.push({ caller, callee, frequency });
    const repeats = typeof callee === 'string' && ITERATING_METHOD.test(callee) ? LOOP_TRIPS : 1;
    for (const argument of node.arguments) {
      const callback = functionOf(argument);
      if (callback) edges.push({ caller, callee: callback, frequency: frequency * repeats });
    }
  };
  let [unit, frequency] = [scopes.program, 1];
  const visitAt = (node: t.Node | null | undefined, factor: number): void => {
    const outer = frequency;
    frequency *= factor;
    if (node) visit(node);
    frequency = outer;
  };
  const visit = (node: t.Node): void => {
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
        visitAt(node.consequent, 0.5);
        return visitAt(node.alternate, 0.5);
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
        const outer = [unit, frequency] as const;
        [unit, frequency] = [inner, 1];
        forEachChild(node, visit);
        [unit, frequency] = outer;
      }
    }
  };
  visit(scopes.program.node);
  return edges;
}

/** Every function is taken to be called once from outside, and passes its calls on to those that it calls. */
export function estimateCalls(world: World): Map<Unit, number> {
  const methods = new Map<string, Unit[]>();
  for (const unit of world.scopes.functions) {
    for (const { name } of methodsOf(unit)) if (!methods.get(name)?.push(unit)) methods.set(name, [unit]);
  }
  const edges = findEdges(world);
  const failures = failuresOf(world.scopes);
  let calls = new Map<Unit, number>();
  for (let round = 0; round < ROUNDS; round++) {
    const arriving = new Map<Unit | string, number>();
    const add = (callee: Unit | string, count: number): void =>
      void arriving.set(callee, (arriving.get(callee) ?? 0) + count);
    for (const { caller, callee, frequency } of edges) add(callee, frequency * (calls.get(caller) ?? 1));
    for (const [name, units] of methods) for (const unit of units) add(unit, (arriving.get(name) ?? 0) / units.length);
    const callsOf = (unit: Unit): number =>
      failures.units.has(unit) ? CALLS_OF_A_FAILURE : (1 + (arriving.get(unit) ?? 0)) ** DAMPING;
    calls = new Map(world.scopes.functions.map((unit) => [unit, callsOf(unit)]));
  }
  return calls;
}
