/** The names that JSX mentions once a later tool has compiled it. */
import type * as t from '@babel/types';
import { declaredJsxFactories } from './comments';

const USUAL_FACTORIES = ['React', 'h', 'Fragment'];

export const jsxFactoriesOf = (program: t.Program): Set<string> =>
  new Set([...USUAL_FACTORIES, ...declaredJsxFactories(program)]);

/** The variable or `this` with which a tag starts. Any other tag is a string. */
export function rootOfTag({ name }: t.JSXOpeningElement): t.JSXIdentifier | undefined {
  let root = name;
  while (root.type === 'JSXMemberExpression') root = root.object;
  if (root.type !== 'JSXIdentifier') return undefined;
  return root !== name || root.name === 'this' || !/^[a-z]/.test(root.name) ? root : undefined;
}
