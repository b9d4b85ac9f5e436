/** Minimises a product by refining a partition of its nodes. A state that leads to no gain falls in with the original. */
import type { Block } from '../../ir/types';
import type { ProductNode } from './product';

/** The most nodes that all rounds may look at together. */
const MOST_WORK = 200_000;

type Key = string | number;

/** Gives each node the id of the first one that has its key. */
function partition(nodes: readonly ProductNode[], keyOf: (node: ProductNode) => Key, classes: Int32Array): void {
  const firsts = new Map<Key, number>();
  for (const node of nodes) {
    const key = keyOf(node);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, node.id);
    classes[node.id] = first ?? node.id;
  }
}

/** The class of each node, by id. Undefined if the rounds run out: a long chain of blocks needs one for each. */
function findClasses(
  nodes: readonly ProductNode[],
  originals: ReadonlyMap<Block, ProductNode>,
): Int32Array | undefined {
  const originalOf = nodes.map(({ block }) => originals.get(block)!.id);
  let classes = new Int32Array(nodes.length);
  partition(nodes, ({ block, step }) => `${block.id} ${step.taken} ${step.signature}`, classes);
  /** Zero for what is as good as the original block. */
  const classOf = (next: ProductNode | undefined): number =>
    next && classes[next.id] !== classes[originalOf[next.id]] ? classes[next.id] + 1 : 0;
  const base = nodes.length + 1;
  const isExact = Number.isSafeInteger(base ** 3);
  const keyOf = ({ id, next }: ProductNode): Key => {
    // Nearly all nodes have two edges at most, and a number is much cheaper than a string.
    if (next.length <= 2 && isExact) return (classes[id] * base + classOf(next[0])) * base + classOf(next[1]);
    let key = `${classes[id]}`;
    next.forEach((target, index) => void (classOf(target) > 0 && (key += ` ${index}:${classOf(target)}`)));
    return key;
  };
  let open = nodes;
  for (let work = 0; work <= MOST_WORK; work += nodes.length) {
    const isShared = new Uint8Array(nodes.length);
    for (const { id } of open) if (classes[id] !== id) isShared[classes[id]] = 1;
    open = open.filter(({ id }) => isShared[classes[id]]);
    const refined = classes.slice();
    partition(open, keyOf, refined);
    if (open.every(({ id }) => refined[id] === classes[id])) return classes;
    classes = refined;
  }
  return undefined;
}

export function mergeEquivalent(nodes: readonly ProductNode[], originals: ReadonlyMap<Block, ProductNode>): void {
  const classes = findClasses(nodes, originals);
  // Copies that stay apart are only larger.
  if (!classes) return;
  const leaders: (ProductNode | undefined)[] = [...nodes];
  for (const { id } of originals.values()) leaders[classes[id]] = undefined;
  for (const node of nodes) node.next = node.next.map((next) => next && leaders[classes[next.id]]);
}
