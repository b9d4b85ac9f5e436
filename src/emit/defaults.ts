/** esbuild drops each call of an empty function declaration, though a parameter's default may have effects. */
import type * as t from '@babel/types';
import type { FunctionUnit } from '../scope/types';
import { declaration, isUndefined, name } from './nodes';

const returnsNothing = (node: t.Statement): boolean =>
  node.type === 'ReturnStatement' && (!node.argument || isUndefined(node.argument));

const isPlainLiteral = ({ type }: t.Node): boolean => /^(Numeric|String|Boolean|Null)Literal$/.test(type);

/** Declares such a parameter again, which does nothing, so that the body is not empty. */
export function shieldDefaults({ node }: FunctionUnit, { body }: t.BlockStatement): void {
  if (node.type !== 'FunctionDeclaration' || !body.every(returnsNothing)) return;
  for (const param of node.params) {
    if (param.type === 'AssignmentPattern' && param.left.type === 'Identifier' && !isPlainLiteral(param.right))
      return void body.unshift(declaration('var', [name(param.left.name)]));
  }
}
