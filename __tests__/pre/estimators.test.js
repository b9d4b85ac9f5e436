// Walks random graphs, counts their edges, and checks that the bounds from those counts hold the reuse on the walks.
const {
  AVAILABLE,
  FIRST_NODE,
  NEEDED,
  UNAVAILABLE,
  boundByFlow,
  boundByTotals,
  mayReach,
} = require('../../dist/passes/pre/estimators');
const { Random } = require('../../tools/fuzz/random');

const NOT_NEEDED = -1;

/** The way out depends on the way in, by as much as `correlation`: that is what edge counts cannot show. */
function simulate(random) {
  const nodes = Array.from({ length: random.between(1, 8) }, (_, index) => FIRST_NODE + index);
  const successors = new Map(
    nodes.map((node) => [
      node,
      [
        node === nodes.at(-1) ? NEEDED : node + 1,
        ...random.several(1, 2, () => random.pick([...nodes, NEEDED, NOT_NEEDED])),
      ],
    ]),
  );
  const entries = random.several(2, 4, () => [random.pick([AVAILABLE, UNAVAILABLE]), random.pick(nodes)]);
  const correlation = random.pick([0, 0.5, 0.9]);
  const edges = new Map();
  const count = (from, to) => {
    const edge = edges.get(`${from} ${to}`) ?? { from, to, capacity: 0 };
    edges.set(`${from} ${to}`, edge);
    edge.capacity++;
  };
  let reuse = 0;
  for (let walk = 0; walk < 60; walk++) {
    const [origin, first] = random.pick(entries);
    count(origin, first);
    let node = first;
    while (node >= FIRST_NODE) {
      const targets = successors.get(node);
      const next = random.chance(correlation) ? targets[origin] : random.pick(targets);
      if (next !== NOT_NEEDED) count(node, next);
      node = next;
    }
    if (node === NEEDED && origin === AVAILABLE) reuse++;
  }
  return { region: { nodeCount: FIRST_NODE + nodes.length, edges: [...edges.values()] }, reuse };
}

test('the bounds contain the true reuse, and those by flow lie within those by totals', () => {
  let tighter = 0;
  for (let seed = 1; seed <= 500; seed++) {
    const { region, reuse } = simulate(new Random(seed));
    const [totals, flow] = [boundByTotals(region), boundByFlow(region)];
    const chain = [totals.lower, flow.lower, reuse, flow.upper, totals.upper];
    expect({ seed, chain }).toEqual({ seed, chain: chain.toSorted((a, b) => a - b) });
    expect(mayReach(region, reuse)).toBe(true);
    expect(mayReach(region, flow.upper + 1)).toBe(false);
    if (flow.upper - flow.lower < totals.upper - totals.lower) tighter++;
  }
  expect(tighter).toBeGreaterThan(20);
});
