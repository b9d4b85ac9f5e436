/** The calls that Jest and Vitest move to the top of their block or file, which they find by syntax or by node. */
import type * as t from '@babel/types';
import { staticKey, unwrap } from '../scope/syntax';

const HOISTED = new Map([
  ['jest', new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock'])],
  ['vi', new Set(['mock', 'unmock', 'hoisted'])],
]);

/** What babel-plugin-jest-hoist calls in place of reading `jest`. */
const JEST_GETTER = /^_getJestObj\d*$/;

/** Returns a function that gives the name of a hoisted call, such as `jest.mock`, and undefined for any other. */
export function createHoistedMockTest(program: t.Program): (call: t.CallExpression) => string | undefined {
  const imported = new Map<string, string | undefined>();
  for (const statement of program.body) {
    for (const specifier of statement.type === 'ImportDeclaration' ? statement.specifiers : []) {
      const name = specifier.type === 'ImportSpecifier' ? staticKey(specifier.imported, false) : undefined;
      if (name && HOISTED.has(name)) imported.set(specifier.local.name, name);
    }
  }

  function nameOfReceiver(receiver: t.Node): string | undefined {
    let node = unwrap(receiver);
    // Jest's methods can be chained.
    while (node.type === 'CallExpression') {
      const callee = unwrap(node.callee);
      if (callee.type === 'Identifier' && JEST_GETTER.test(callee.name)) return 'jest';
      if (callee.type !== 'MemberExpression') return undefined;
      node = unwrap(callee.object);
    }
    if (node.type === 'MemberExpression') return staticKey(node.property, node.computed);
    return node.type === 'Identifier' ? (imported.get(node.name) ?? node.name) : undefined;
  }

  return (call) => {
    const callee = unwrap(call.callee);
    if (callee.type !== 'MemberExpression') return undefined;
    const method = staticKey(callee.property, callee.computed) ?? '';
    for (const [receiver, methods] of HOISTED) {
      if (methods.has(method) && nameOfReceiver(callee.object) === receiver) return `${receiver}.${method}`;
    }
    return undefined;
  };
}
