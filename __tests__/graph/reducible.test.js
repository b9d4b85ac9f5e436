const { createDigraph } = require('../../dist/graph/digraph');
const { makeReducible } = require('../../dist/graph/reducible');
const { forRandomGraphs, naiveIsReducible, range, reachableFrom } = require('./graphs');

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const addedSize = ({ origin }, sizes) => sum(origin.slice(sizes.length).map((node) => sizes[node]));
const complete = (count) => range(count + 1).map(() => range(count).map((node) => node + 1));

/** The least size of the `nodes` that `entries` reach once they are reducible, over every choice of header. */
function bestSize(successors, sizes, nodes, entries) {
  const live = reachableFrom(successors, entries, (node) => nodes.has(node));
  const reach = new Map([...live].map((node) => [node, reachableFrom(successors, [node], (to) => live.has(to))]));
  const costs = [...live].map((first) => {
    const cycle = [...live].filter((node) => reach.get(first).has(node) && reach.get(node).has(first));
    if (cycle[0] !== first) return 0;
    const entered = [...entries, ...[...live].flatMap((from) => (cycle.includes(from) ? [] : successors[from]))];
    const withHeader = (header) => {
      const rest = new Set(cycle.filter((node) => node !== header));
      return sizes[header] + sum([entered, successors[header]].map((from) => bestSize(successors, sizes, rest, from)));
    };
    return Math.min(...cycle.map(withHeader));
  });
  return sum(costs);
}

test('gives a reducible graph with the same paths, within the limit', () => {
  let copiedGraphs = 0;
  forRandomGraphs(500, (successors, random) => {
    const sizes = successors.map(() => (random() < 0.05 ? Infinity : random.below(10)));
    const result = makeReducible(createDigraph(successors), sizes, 200);
    if (naiveIsReducible(successors)) expect(result).toEqual({ origin: range(sizes.length), successors });
    if (!result || result.origin.length === sizes.length) return;
    copiedGraphs++;
    const { origin } = result;
    expect(origin.slice(0, sizes.length)).toEqual(range(sizes.length));
    expect(result.successors.map((targets) => targets.map((to) => origin[to]))).toEqual(
      origin.map((node) => successors[node]),
    );
    expect(naiveIsReducible(result.successors)).toBe(true);
    expect(addedSize(result, sizes)).toBeLessThanOrEqual(200);
    const unreachable = (graph) => graph.length - reachableFrom(graph, [0]).size;
    expect(unreachable(result.successors)).toBe(unreachable(successors));
  });
  expect(copiedGraphs).toBeGreaterThan(100);
});

test('adds hardly more than the best choice of headers', () => {
  let added = 0;
  let least = 0;
  const measure = (successors, random) => {
    if (naiveIsReducible(successors)) return;
    const sizes = successors.map(() => 1 + random.below(20));
    const reachable = reachableFrom(successors, [0]);
    added += addedSize(makeReducible(createDigraph(successors), sizes, Infinity), sizes);
    least += bestSize(successors, sizes, reachable, [0]) - sum([...reachable].map((node) => sizes[node]));
  };
  forRandomGraphs(500, measure, 13);
  expect(least).toBeGreaterThan(1000);
  expect(added / least).toBeLessThan(1.02);
});

describe('a loop of two nodes, both entries', () => {
  const graph = createDigraph([[1, 2], [2], [1, 3], []]);

  test('copies the smaller', () => {
    expect(makeReducible(graph, [1, 5, 3, 1], 3)).toEqual({
      origin: [0, 1, 2, 3, 2],
      successors: [[1, 4], [2], [1, 3], [], [1, 3]],
    });
    expect(makeReducible(graph, [1, 5, Infinity, 1], 5).origin).toEqual([0, 1, 2, 3, 1]);
  });

  test('is refused if neither fits', () => {
    expect(makeReducible(graph, [1, 5, 3, 1], 2)).toBeUndefined();
    expect(makeReducible(graph, [1, Infinity, Infinity, 1], Infinity)).toBeUndefined();
  });

  test('needs a size for each node', () => {
    expect(() => makeReducible(graph, [1, 1], 9)).toThrow('4 nodes needs a size');
  });
});

test.each([1, 0])('gives up on an exponential case with nodes of size %i', (size) => {
  expect(makeReducible(createDigraph(complete(24)), Array(25).fill(size), 300)).toBeUndefined();
});
