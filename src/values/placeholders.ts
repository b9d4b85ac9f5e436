/** Text that a later tool replaces, and whose value is therefore not what it spells. */
import type * as t from '@babel/types';

/** Vite's assets, Rollup's hashes, and the usual spelling of a build-time setting. */
const PLACEHOLDER = /__VITE_[\w$-]+__|!~\{[\w$]+\}~|^__[A-Z][A-Z0-9_]*__$/;

export const hasPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);

/** Such a literal gives a string, of which nothing else is known. */
export function isPlaceholderLiteral(node: t.Node): boolean {
  if (node.type === 'StringLiteral') return hasPlaceholder(node.value);
  return node.type === 'TemplateLiteral' && node.quasis.some(({ value }) => hasPlaceholder(value.raw));
}
