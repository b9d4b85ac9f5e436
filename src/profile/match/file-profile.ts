/** Answers the optimiser's questions, which come after other plugins may have replaced the nodes that were matched. */
import * as t from '@babel/types';
import type { Outline } from '../outline';
import { unwrap } from '../outline/syntax';
import type { Counts } from '../recording';
import type { FileProfile, FunctionProfile } from '../types';
import type { Matches } from './by-structure';
import { repair } from './repair';

/** Plugins hand the location of a node on to what replaces it. */
function placeOf({ loc }: t.Node): string | undefined {
  return loc ? `${loc.start.line}:${loc.start.column}-${loc.end.line}:${loc.end.column}` : undefined;
}

/** A map that knows a node by its identity, or else by its location. */
class NodeMap<T> {
  private readonly entries = new Map<t.Node | string | undefined, T>();

  set(node: t.Node, value: T): void {
    this.entries.set(node, value).set(placeOf(node) ?? node, value);
  }

  get(node: t.Node): T | undefined {
    return this.entries.get(node) ?? this.entries.get(placeOf(node));
  }
}

class SiteSet extends Set<t.Node> {
  private readonly places = new Set<string | undefined>();

  override add(node: t.Node): this {
    if (node.loc) this.places.add(placeOf(node));
    return super.add(node);
  }

  override has(node: t.Node): boolean {
    return super.has(node) || this.places.has(placeOf(node));
  }
}

function functionProfileOf(outline: Outline, recorded: Counts): FunctionProfile {
  const { calls, counts } = repair(outline, recorded);
  const known = new NodeMap<number>();
  outline.points.forEach(({ node }, index) => {
    const count = counts[index] ?? null;
    if (count !== null) for (const alias of [node, unwrap(node)]) known.set(alias, count);
  });
  const countOf = (node: t.Node): number | undefined => {
    // A plugin that put braces around a body made a block that begins when its only statement does.
    const isNewBlock = t.isBlockStatement(node) && !node.loc && node.body.length > 0;
    return known.get(node) ?? (isNewBlock ? countOf(node.body[node.body.length - 1]) : undefined);
  };
  return { calls, countOf: calls === 0 ? () => 0 : countOf };
}

/** Whether each site is still there as one node. If a plugin rewrote one, nobody knows what stands for it now. */
function holdsSites(fn: t.Function, sites: { node: t.Node; type: string }[]): boolean {
  if (sites.length === 0) return true;
  const present = new Set<string>();
  t.traverseFast(fn, (node) => void present.add(`${node.type} ${placeOf(node)}`));
  return sites.every(({ node, type }) => present.has(`${type} ${placeOf(node)}`));
}

/** A check sees what a pattern takes apart only where that is the right side of a declaration or an assignment. */
function addWatchedPatterns(fn: t.Function, patterns: SiteSet): void {
  t.traverseFast(fn.body, (node) => {
    if (t.isVariableDeclarator(node) && node.init && t.isObjectPattern(node.id)) patterns.add(node.id);
    if (t.isAssignmentExpression(node) && t.isObjectPattern(node.left)) patterns.add(node.left);
  });
}

/** `checked` says whether the profile checked the assumptions anywhere. */
export function fileProfileOf(outlines: Outline[], matches: Matches, checked: boolean): FileProfile {
  interface Entry {
    profile?: FunctionProfile;
    failed?: { node: t.Node; type: string }[];
  }
  const [byFunction, byBody] = [new NodeMap<Entry>(), new NodeMap<Entry>()];
  const [failedSites, watchedPatterns] = [new SiteSet(), new SiteSet()];
  for (const outline of outlines) {
    const counts = matches.get(outline);
    // Nothing was checked in a function that never ran.
    const sites = counts?.calls ? counts.failed?.map((index) => outline.sites[index]) : undefined;
    for (const site of sites ?? []) failedSites.add(site);
    if (sites && outline.sites.some(({ type }) => type === 'ObjectPattern'))
      addWatchedPatterns(outline.node, watchedPatterns);
    const entry = {
      profile: counts && functionProfileOf(outline, counts),
      failed: sites?.map((node) => ({ node, type: node.type })),
    };
    byFunction.set(outline.node, entry);
    byBody.set(outline.node.body, entry);
  }
  // A lowered method is a new function around the old body.
  const entryOf = (node: t.Function): Entry | undefined => byFunction.get(node) ?? byBody.get(node.body);
  return {
    isChecked: checked,
    failedSites,
    vouchesForPattern: (node) => !checked || (watchedPatterns.has(node) && !failedSites.has(node)),
    ofFunction: (node) => entryOf(node)?.profile,
    vouchesFor(node) {
      const failed = entryOf(node)?.failed;
      return !checked || (failed !== undefined && holdsSites(node, failed));
    },
  };
}
