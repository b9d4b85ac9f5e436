/** TypeScript drops an import that is never used as a value, so its module would not run once the last use is folded away. */
import * as t from '@babel/types';
import { analyseScopes } from '../scope/analyse';
import { isTypeOnly } from '../scope/syntax';
import type { Reference, Site } from '../scope/types';

const isInType = ({ node, parent }: Site): boolean => t.isTSType(node) || (parent !== undefined && isInType(parent));

/** TypeScript may erase these too, so a mention in one does not keep an import. */
const mayBeErased = (site: Site): boolean =>
  t.isTSImportEqualsDeclaration(site.node) ||
  isTypeOnly(site.node) ||
  t.isClassProperty(site.node, { abstract: true }) ||
  (site.parent !== undefined && mayBeErased(site.parent));

/** With the member that it reads, since a `const enum` may not be mentioned alone. */
function mentionLike({ node, site }: Reference): t.Expression {
  const user = site.parent!.node;
  const name = t.identifier(node.name);
  const isNamedMember =
    t.isMemberExpression(user) && (user.computed ? t.isStringLiteral(user.property) : t.isIdentifier(user.property));
  return isNamedMember ? t.memberExpression(name, t.cloneNode(user.property, false, true), user.computed) : name;
}

const isImport = ({ type }: t.Statement): boolean =>
  type === 'ImportDeclaration' || type === 'TSImportEqualsDeclaration';

/** One mention of each imported name that is used as a value. */
export function findUsedImports(program: t.Program): Map<string, t.Expression> {
  const used = new Map<string, t.Expression>();
  if (!program.body.some(isImport)) return used;
  for (const { kind, name, references } of analyseScopes(program).program.scopes[0].bindings.values()) {
    const use = kind === 'import' && references.find(({ site }) => !isInType(site) && !mayBeErased(site));
    if (use) used.set(name, mentionLike(use));
  }
  return used;
}

/** Adds `void (() => name)`, which never runs, for each name that has lost its last use. */
export function keepImports(program: t.Program, usedBefore: ReadonlyMap<string, t.Expression>): void {
  if (usedBefore.size === 0) return;
  const used = findUsedImports(program);
  for (const [name, mention] of usedBefore) {
    if (used.has(name)) continue;
    program.body.push(t.expressionStatement(t.unaryExpression('void', t.arrowFunctionExpression([], mention))));
  }
}
