/** The names under which a file may give some object a property. */
import { forEachSite } from '../scope/sites';
import { isTarget, isWrapper, memberNameOf, propertyName, unwrap } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';

function isAssigned({ node, parent }: Site): boolean {
  return isTarget(node, parent!.node, parent!.parent?.node.type === 'ObjectPattern');
}

/** The words of its strings, the keys of its literals and classes, the properties that it assigns, and its exports. */
export function findSpelledNames(scopes: FileScopes): Set<string | undefined> {
  const names = new Set<string | undefined>();
  // Libraries list the methods that they install, as in `'charAt slice'.split(' ')`.
  const addWords = (text: string): void => text.match(/[\w$]+/g)?.forEach((word) => names.add(word));
  forEachSite(scopes, (site) => {
    const { node } = site;
    if (node.type === 'StringLiteral') addWords(node.value);
    else if (node.type === 'TemplateElement') addWords(node.value.cooked ?? node.value.raw);
    else if (node.type === 'ExportNamedDeclaration')
      for (const { exported } of node.specifiers) names.add(propertyName(exported, false));
    else if ('key' in node) names.add(propertyName(node.key, 'computed' in node && node.computed));
    else if ((node.type === 'MemberExpression' || isWrapper(node)) && isAssigned(site))
      names.add(memberNameOf(unwrap(node)));
  });
  for (const { bindings } of scopes.program.scopes)
    for (const { name, exported, exposed } of bindings.values()) if (exported || exposed) names.add(name);
  return names;
}
