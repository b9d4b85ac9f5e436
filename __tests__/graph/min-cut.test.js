const { maxFlow } = require('../../dist/graph/min-cut');
const { forRandomGraphs, range, seeded } = require('./graphs');

/** Tries every sink side, as a bit mask. The smallest minimal one is a subset of the others, so it comes first. */
function naiveCut(nodeCount, edges, source, sink) {
  let best = { flow: Infinity, cut: [] };
  for (let side = 0; side < 1 << nodeCount; side++) {
    const inside = (node) => (side & (1 << node)) !== 0;
    if (inside(source) || !inside(sink)) continue;
    const cut = range(edges.length).filter((index) => !inside(edges[index].from) && inside(edges[index].to));
    const flow = cut.reduce((sum, index) => sum + edges[index].capacity, 0);
    if (flow < best.flow - 1e-9) best = { flow, cut };
  }
  return best;
}

test.each([
  ['whole', (random) => random.below(4)],
  ['tenths, which tie but for rounding', (random) => random.below(8) / 10],
  ['real or infinite', (random) => (random() < 0.3 ? Infinity : random() * 10 ** random.below(7))],
])('finds the minimum cut nearest the sink when capacities are %s', (_, capacity) => {
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const count = 2 + random.below(6);
    const node = () => random.below(count);
    const edges = range(random.below(5 * count)).map(() => ({ from: node(), to: node(), capacity: capacity(random) }));
    const source = node();
    const sink = (source + 1) % count;
    expect({ seed, ...maxFlow(count, edges, source, sink) }).toEqual({ seed, ...naiveCut(count, edges, source, sink) });
  }
});

test('rejects malformed networks', () => {
  expect(() => maxFlow(2, [], 1, 1)).toThrow('two different nodes');
  expect(() => maxFlow(2, [{ from: 0, to: 2, capacity: 1 }], 0, 1)).toThrow('leads outside');
  expect(() => maxFlow(2, [{ from: 0, to: 1, capacity: NaN }], 0, 1)).toThrow('capacity NaN');
});

test('agrees with augmenting one unit at a time on long networks', () => {
  forRandomGraphs(
    150,
    (successors, random) => {
      const sink = successors.length;
      const edges = successors.flatMap((targets, from) => [
        ...targets.map((to) => ({ from, to, capacity: 3 + random.below(20) })),
        { from, to: sink, capacity: random() < 0.2 ? 1 : 0 },
      ]);
      const spare = range(sink + 1).map(() => Array(sink + 1).fill(0));
      for (const { from, to, capacity } of edges) spare[from][to] += capacity;
      const waysToSink = () => {
        const next = new Map([[sink, sink]]);
        for (const to of next.keys())
          spare.forEach((row, from) => row[to] > 0 && !next.has(from) && next.set(from, to));
        return next;
      };
      let flow = 0;
      let next = waysToSink();
      for (; next.has(0); next = waysToSink(), flow++) {
        for (let node = 0; node !== sink; node = next.get(node)) {
          spare[node][next.get(node)]--;
          spare[next.get(node)][node]++;
        }
      }
      const cut = range(edges.length).filter((index) => !next.has(edges[index].from) && next.has(edges[index].to));
      expect(maxFlow(sink + 1, edges, 0, sink)).toEqual({ flow, cut });
    },
    80,
  );
});
