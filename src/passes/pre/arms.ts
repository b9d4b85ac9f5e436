/** Edges into one block that all need the same computations share one copy of them. */
import type { Expression } from './expressions';
import type { Insertion, Placement } from './placement';

export interface Arm {
  edges: Insertion[];
  expressions: Expression[];
}

/** A loop's way in and its ways round stay apart, or the loop would have two entries. */
function destinationOf({ from, index }: Insertion): string {
  const { id } = from.terminator.targets[index];
  return `${id} ${id <= from.id}`;
}

/** How many copies of one expression its insertions make, if no other expression sets their edges apart. */
export const countCopies = (insertions: readonly Insertion[]): number => new Set(insertions.map(destinationOf)).size;

export function groupIntoArms(placements: readonly Placement[]): Arm[] {
  const byEdge = new Map<string, Arm>();
  for (const { expression, insertions } of placements) {
    for (const edge of insertions) {
      const key = `${edge.from.id} ${edge.index}`;
      if (!byEdge.get(key)?.expressions.push(expression)) byEdge.set(key, { edges: [edge], expressions: [expression] });
    }
  }
  const arms = new Map<string, Arm>();
  for (const arm of byEdge.values()) {
    const key = `${destinationOf(arm.edges[0])} ${arm.expressions.map(({ id }) => id).join()}`;
    if (!arms.get(key)?.edges.push(arm.edges[0])) arms.set(key, arm);
  }
  return [...arms.values()];
}
