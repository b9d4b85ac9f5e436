const { BitSet } = require('../../dist/graph/bit-set');
const { solveBitVectors } = require('../../dist/graph/bit-vectors');
const { createDigraph } = require('../../dist/graph/digraph');
const { buildDjGraph } = require('../../dist/graph/dj-graph');
const { solveFrequencies } = require('../../dist/graph/frequencies');
const { iteratedFrontier } = require('../../dist/graph/frontiers');
const { findLoops, isReducible } = require('../../dist/graph/loops');
const { maxFlow } = require('../../dist/graph/min-cut');
const { makeReducible } = require('../../dist/graph/reducible');
const { hugeShapes } = require('./graphs');

// Deeper than the call stack allows. In every shape, all nodes lie between the entry and an exit.
const NODES = 12_000;

test.each(Object.keys(hugeShapes))('every algorithm completes on a huge %s', (shape) => {
  const successors = hugeShapes[shape](NODES);
  const last = successors.length - 1;
  const graph = createDigraph(successors);
  const dj = buildDjGraph(graph);
  expect(dj.order.length).toBe(successors.length);

  const isMerge = (node) => graph.predecessors[node].length > 1;
  expect(iteratedFrontier(dj, dj.order).join()).toBe(dj.order.filter(isMerge).join());

  const { loops } = findLoops(dj);
  expect(loops.every((loop) => loop.reducible)).toBe(isReducible(graph));
  const copied = makeReducible(graph, Array(last + 1).fill(1), NODES);
  expect(isReducible(createDigraph(copied.successors))).toBe(true);

  const evenOdds = successors.map((targets) => targets.map(() => 1 / targets.length));
  expect(solveFrequencies(graph, evenOdds).every((value) => value >= 0 && value < Infinity)).toBe(true);

  const kill = successors.map(() => new BitSet(1));
  const generate = successors.map((targets) => (targets.length === 0 ? new BitSet(1).fill() : kill[0]));
  const { before } = solveBitVectors(graph, { size: 1, direction: 'backward', meet: 'all', generate, kill });
  expect(before.every((set) => set.has(0))).toBe(true);

  const edges = successors.flatMap((targets, from) => targets.map((to) => ({ from, to, capacity: 1 })));
  const { flow, cut } = maxFlow(last + 1, edges, 0, last);
  expect(flow).toBeGreaterThan(0);
  expect(cut.length).toBe(flow);
});

test('the flow along a huge chain that leaks to the sink at every node', () => {
  const successors = hugeShapes['chain with early exits'](NODES);
  const sink = NODES - 1;
  const edges = successors.flatMap((targets, from) =>
    targets.map((to) => ({ from, to, capacity: to === sink ? 1 : 1e6 })),
  );
  expect(maxFlow(NODES, edges, 0, sink).flow).toBe(NODES);
});

test('a frontier query for each node of a huge chain', () => {
  const dj = buildDjGraph(createDigraph(hugeShapes['chain with early exits'](100_000)));
  expect(dj.order.slice(1, -1).every((node) => iteratedFrontier(dj, [node]).join() === '99999')).toBe(true);
});
