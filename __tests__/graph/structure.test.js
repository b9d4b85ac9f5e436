const { createDigraph, reversePostorder } = require('../../dist/graph/digraph');
const { buildDjGraph } = require('../../dist/graph/dj-graph');
const { iteratedFrontier } = require('../../dist/graph/frontiers');
const { findLoops, isReducible } = require('../../dist/graph/loops');
const { ascending, forRandomGraphs, naiveDominance, naiveIsReducible, range, reachableFrom } = require('./graphs');

const djOf = (successors) => buildDjGraph(createDigraph(successors));

describe('digraph', () => {
  test('lists a predecessor for each edge', () => {
    expect(createDigraph([[1, 1], [1], [1]]).predecessors).toEqual([[], [0, 0, 1, 2], []]);
  });

  test('orders the reachable nodes with the first successor first', () => {
    expect(reversePostorder(createDigraph([[2, 1], [3], [3], [], [3]]))).toEqual([0, 2, 1, 3]);
  });

  test('rejects malformed graphs', () => {
    expect(() => createDigraph([])).toThrow('needs an entry');
    expect(() => createDigraph([[1], [0]])).toThrow('1 -> 0 leads to the entry');
    expect(() => createDigraph([[2], []])).toThrow('0 -> 2 leads outside');
  });
});

test('the DJ graph agrees with dominance by removing nodes', () => {
  forRandomGraphs(500, (successors) => {
    const dj = djOf(successors);
    const nodes = range(successors.length);
    const dominated = naiveDominance(successors);
    const dominators = nodes.map((node) => nodes.filter((other) => dominated[other].has(node)));
    const level = dominators.map((list) => list.length - 1);
    const idom = nodes.map((node) => dominators[node].find((other) => level[other] === level[node] - 1) ?? -1);
    expect([dj.idom, dj.level, dj.children, nodes.map((a) => nodes.filter((b) => dj.dominates(a, b)))]).toEqual([
      idom,
      level,
      nodes.map((node) => dj.order.filter((child) => idom[child] === node)),
      nodes.map((a) => nodes.filter((b) => a === b || dominated[a].has(b))),
    ]);
  });
});

test('iterated frontiers agree with their definition, query after query', () => {
  const check = (successors, random) => {
    const dj = djOf(successors);
    const frontiers = naiveDominance(successors).map((dominated, node) =>
      [...dominated].flatMap((from) => successors[from]).filter((to) => to === node || !dominated.has(to)),
    );
    const queries = range(6).map((count) => range(count).map(() => random.below(successors.length)));
    const expected = queries.map((nodes) => {
      const direct = nodes.flatMap((node) => frontiers[node]);
      const closure = reachableFrom(frontiers, direct);
      return dj.order.filter((node) => closure.has(node));
    });
    expect(queries.map((nodes) => iteratedFrontier(dj, nodes))).toEqual(expected);
  };
  forRandomGraphs(500, check, 40);
});

describe('loops', () => {
  /** Level by level, by plain reachability: natural loops, then the cycles through several nodes of that level. */
  function naiveLoops(successors) {
    const { graph, order, level, dominates } = djOf(successors);
    const loops = new Map();
    for (const node of order) {
      for (const reducible of [true, false]) {
        const allowed = (other) => (reducible ? dominates(node, other) : level[other] >= level[node]);
        const forward = reachableFrom(successors, successors[node], allowed);
        const body = ascending(reachableFrom(graph.predecessors, [node], (other) => forward.has(other)));
        const topNodes = body.filter((other) => level[other] === level[node]);
        if (topNodes.length < (reducible ? 1 : 2)) continue;
        const isOutside = (from) => level[from] >= 0 && !body.includes(from);
        const entries = order.filter((other) => body.includes(other) && graph.predecessors[other].some(isOutside));
        loops.set(String(body), { body, reducible, entries, header: entries[0] });
      }
    }
    return [...loops.values()];
  }

  test('agree with a search at each level', () => {
    const byBody = (a, b) => a.body.length - b.body.length || a.body[0] - b.body[0];
    let irreducible = 0;
    forRandomGraphs(600, (successors) => {
      const nodes = range(successors.length);
      const { loops, innermost } = findLoops(djOf(successors));
      const described = loops.map((loop) => {
        const { reducible, entries, header } = loop;
        return { body: nodes.filter((node) => loop.contains(node)), reducible, entries, header };
      });
      expect([...described].sort(byBody)).toEqual(naiveLoops(successors).sort(byBody));

      const around = (node, candidates) => candidates.filter((loop) => loop.contains(node));
      const enclosing = loops.map((loop, index) => around(loop.header, loops.slice(0, index)));
      const ids = (list) => list.map((loop) => loops.indexOf(loop));
      expect([loops.map((loop) => loop.depth), ids(loops.map((loop) => loop.parent)), ids(innermost)]).toEqual([
        enclosing.map((outer) => outer.length + 1),
        ids(enclosing.map((outer) => outer.at(-1))),
        ids(nodes.map((node) => around(node, loops).at(-1))),
      ]);
      if (loops.some((loop) => !loop.reducible)) irreducible++;
    });
    expect(irreducible).toBeGreaterThan(100);
  });

  test('isReducible agrees with collapsing the graph', () => {
    forRandomGraphs(600, (successors) => {
      expect(isReducible(createDigraph(successors))).toBe(naiveIsReducible(successors));
    });
  });
});
