/** Orders the cases of a `switch`, so that a case that runs into another falls through to it. */
import type * as t from '@babel/types';
import type { Layout } from './layout';
import type { Dispatch, Shape } from './shapes';

export interface CaseGroup {
  /** Null stands for `default`. */
  tests: (t.Expression | null)[];
  target: Shape;
  /** Whether the target is written here although the group before it leads to it too. */
  isFallenInto: boolean;
}

function groupCases(layout: Layout, shape: Shape, { cases, allConstant }: Dispatch): CaseGroup[] {
  const groups: CaseGroup[] = [];
  const latest = new Map<Shape, CaseGroup>();
  [...cases, null].forEach((test, index) => {
    const target = shape.targets[index];
    const group = latest.get(layout.resolve(target));
    if (group && (allConstant || !test || group === groups.at(-1))) group.tests.push(test);
    else latest.set(layout.resolve(target), groups[groups.push({ tests: [test], target, isFallenInto: false }) - 1]);
  });
  return groups;
}

/** Also takes the shapes that are fallen into out of the dispatch's followers. */
export function arrangeCases(layout: Layout, shape: Shape, dispatch: Dispatch): CaseGroup[] {
  const groups = groupCases(layout, shape, dispatch);
  const followers = new Set(layout.followers.get(shape));
  if (!dispatch.hasDefault) followers.delete(shape.targets.at(-1)!);
  const byTarget = new Map(groups.map((group) => [group.target, group]));
  const hosts = new Set(groups.filter(({ target }) => layout.isInline(target, shape)).map(({ target }) => target));
  const fallsInto = new Map<Shape, CaseGroup>();
  for (const follower of followers) {
    const group = byTarget.get(follower);
    if (!group || layout.resolve(follower) !== follower) continue;
    const sources = layout.sourcesOf(follower).filter((source) => source !== shape && source.id < follower.id);
    const host = sources.length > 0 ? layout.childToward(shape, sources[0]) : undefined;
    if (!host || !hosts.has(host) || fallsInto.has(host) || !sources.every((source) => layout.dominates(host, source)))
      continue;
    fallsInto.set(host, group);
    hosts.add(follower);
  }
  if (fallsInto.size === 0) return groups;

  const fallenInto = new Set(fallsInto.values());
  const ordered: CaseGroup[] = [];
  for (const start of groups.filter((group) => !fallenInto.has(group))) {
    for (let group: CaseGroup | undefined = start; group; group = fallsInto.get(group.target)) ordered.push(group);
  }
  const tests = ordered.flatMap((group) => group.tests).filter(Boolean);
  const keepsOrder = byTarget.size === groups.length && dispatch.cases.every((test, index) => test === tests[index]);
  if (!dispatch.allConstant && !keepsOrder) return groups;
  for (const group of fallenInto) group.isFallenInto = true;
  layout.followers.set(
    shape,
    layout.followers.get(shape)!.filter((follower) => !byTarget.get(follower)?.isFallenInto),
  );
  return ordered;
}
