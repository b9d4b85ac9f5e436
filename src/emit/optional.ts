/** Turns "undefined if `a` is nullish, else `a.b.c`" back into `a?.b.c`. */
import type * as t from '@babel/types';

type Link = t.MemberExpression | t.CallExpression | t.OptionalMemberExpression | t.OptionalCallExpression;

const isLink = (node: t.Node): node is Link => /^(Optional)?(Member|Call)Expression$/.test(node.type);
const isOptional = (node: t.Node): boolean => node.type.startsWith('Optional');
const baseOf = (link: Link): t.Node => ('object' in link ? link.object : link.callee);

/** If `chain` starts at the tested variable, returns what builds the optional chain on any expression in its place. */
export function optionalChain(
  chain: t.Expression,
  isSubject: (root: t.Node) => boolean,
  asCallee: (value: t.Expression) => t.Expression,
): ((value: t.Expression) => t.Expression) | undefined {
  const links: Link[] = [];
  let root: t.Node = chain;
  for (; isLink(root); root = baseOf(root)) {
    // In `(a?.b).c` the parentheses end a chain, and must go on doing so.
    if (!isOptional(root) && isOptional(baseOf(root))) return undefined;
    links.push(root);
  }
  const first = links.at(-1);
  if (!first || !isSubject(root)) return undefined;
  return (value) => {
    for (const link of links) {
      if (!isOptional(link)) Object.assign(link, { type: `Optional${link.type}`, optional: link === first });
    }
    Object.assign(first, 'object' in first ? { object: value } : { callee: asCallee(value) }, { optional: true });
    return chain;
  };
}
