/** Guesses which functions only report failure, so that the paths to them count as cold. */
import type * as t from '@babel/types';
import { methodsOf } from './methods';
import { staticKey } from './syntax';
import type { FileScopes, FunctionUnit, Unit } from './types';

export interface Failures {
  units: Set<Unit>;
  /** The names of those functions, as variables or as methods. */
  names: Set<string>;
}

function namesOf(unit: FunctionUnit): string[] {
  const holder = unit.site.parent!.node;
  const variable = holder.type === 'VariableDeclarator' && holder.id.type === 'Identifier' ? holder.id : unit.binding;
  return [...methodsOf(unit).map(({ name }) => name), ...(variable ? [variable.name] : [])];
}

export function calledName({ callee }: t.CallExpression): string | undefined {
  if (callee.type === 'MemberExpression') return staticKey(callee.property, callee.computed);
  return callee.type === 'Identifier' ? callee.name : undefined;
}

/** Whether the statements run straight to a `throw`, or to a call of a function that does. */
function alwaysFails(statements: readonly t.Statement[], names: ReadonlySet<string>): boolean {
  const last = statements.at(-1);
  const value =
    last?.type === 'ExpressionStatement' ? last.expression : (last as t.ReturnStatement | undefined)?.argument;
  const fails = last?.type === 'ThrowStatement' || (value?.type === 'CallExpression' && names.has(calledName(value)!));
  const mayReturn = (node: t.Statement | null | undefined): boolean => {
    if (node?.type === 'IfStatement') return mayReturn(node.consequent) || mayReturn(node.alternate);
    if (node?.type === 'BlockStatement') return node.body.some(mayReturn);
    return Boolean(node) && node!.type !== 'ExpressionStatement' && node!.type !== 'VariableDeclaration';
  };
  return fails && !statements.slice(0, -1).some(mayReturn);
}

const known = new WeakMap<FileScopes, Failures>();

export function failuresOf(scopes: FileScopes): Failures {
  let failures = known.get(scopes);
  if (failures) return failures;
  known.set(scopes, (failures = { units: new Set(), names: new Set() }));
  const { units, names } = failures;
  // A name that a working function has too, such as that of an abstract method, tells nothing.
  for (let round = 0; round < 2; round++) {
    const found = scopes.functions.filter(
      ({ body }) => body.type === 'BlockStatement' && alwaysFails(body.body, names),
    );
    if (found.length === units.size) break;
    for (const unit of found) units.add(unit);
    for (const name of found.flatMap(namesOf)) names.add(name);
    for (const unit of scopes.functions) if (!units.has(unit)) for (const name of namesOf(unit)) names.delete(name);
  }
  return failures;
}
