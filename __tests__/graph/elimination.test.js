const { BitSet } = require('../../dist/graph/bit-set');
const { solveBitVectors } = require('../../dist/graph/bit-vectors');
const { createDigraph } = require('../../dist/graph/digraph');
const { solveFrequencies } = require('../../dist/graph/frequencies');
const { denseMachine, forRandomGraphs, range, reachableFrom, seeded } = require('./graphs');

describe('frequencies', () => {
  function randomProbabilities(successors, random, total) {
    return successors.map((targets) => {
      const weights = targets.map(() => (random() < 0.1 ? 0 : random()));
      const sum = weights.reduce((a, b) => a + b, 0) || 1;
      return weights.map((weight) => (total * weight) / sum);
    });
  }

  function step(successors, probabilities, frequencies) {
    const next = successors.map((_, node) => (node === 0 ? 1 : 0));
    successors.forEach((targets, from) =>
      targets.forEach((to, slot) => (next[to] += frequencies[from] * probabilities[from][slot])),
    );
    return next;
  }

  const worstError = (actual, expected) =>
    Math.max(...actual.map((value, node) => Math.abs(value - expected[node]) / (expected[node] || 1)));

  test('agree with iteration', () => {
    forRandomGraphs(200, (successors, random) => {
      const probabilities = randomProbabilities(successors, random, 0.9);
      let expected = successors.map(() => 0);
      for (let pass = 0; pass < 300; pass++) expected = step(successors, probabilities, expected);
      expect(worstError(solveFrequencies(createDigraph(successors), probabilities), expected)).toBeLessThan(1e-8);
    });
  });

  test('are finite and balanced with endless loops', () => {
    forRandomGraphs(200, (successors, random) => {
      const probabilities = randomProbabilities(successors, random, 1);
      const frequencies = solveFrequencies(createDigraph(successors), probabilities);
      expect(worstError(frequencies, step(successors, probabilities, frequencies))).toBeLessThan(1e-6);
    });
  });

  test('of a loop, an endless loop and an unreachable node', () => {
    const graph = createDigraph([[1], [1, 2], [2], [1]]);
    expect(solveFrequencies(graph, [[1], [0.75, 0.25], [1], [1]])).toEqual([1, 4, 2 ** 30, 0]);
  });

  test('are estimated closely in a hot loop too dense to eliminate', () => {
    const successors = denseMachine(seeded(1), 400, 12);
    const probabilities = successors.map((targets, from) =>
      targets.map((to) => (from === 0 ? 1 / 400 : to === 401 ? 1e-5 : (1 - 1e-5) / 13)),
    );
    const frequencies = solveFrequencies(createDigraph(successors), probabilities);
    expect(frequencies[401]).toBeCloseTo(1, 4);
    expect(worstError(frequencies, step(successors, probabilities, frequencies))).toBeLessThan(1e-6);
  });

  test('reject a missing probability', () => {
    expect(() => solveFrequencies(createDigraph([[1], []]), [[], []])).toThrow('0 -> 1 has the probability undefined');
  });
});

describe.each([
  ['forward', 'all'],
  ['forward', 'some'],
  ['backward', 'all'],
  ['backward', 'some'],
])('bit vectors, %s on %s paths', (direction, meet) => {
  const size = 30;
  const full = 2 ** size - 1;
  const toSet = (mask) => range(size).reduce((set, bit) => (mask & (1 << bit) ? set.add(bit) : set), new BitSet(size));
  const toMask = (set) => range(size).reduce((mask, bit) => (set.has(bit) ? mask | (1 << bit) : mask), 0);

  function iterate({ successors, predecessors }, generate, kill, boundary) {
    const nodes = range(successors.length);
    const forward = direction === 'forward';
    const exits = nodes.filter((node) => successors[node].length === 0);
    const reached = forward ? reachableFrom(successors, [0]) : reachableFrom(predecessors, exits);
    const atBoundary = (node) => (forward ? node === 0 : exits.includes(node) || !reached.has(node));
    const sources = forward ? predecessors.map((list) => list.filter((from) => reached.has(from))) : successors;
    const top = meet === 'all' ? full : 0;
    const inputs = [];
    const outputs = nodes.map(() => top);
    for (let previous; previous !== String(outputs);) {
      previous = String(outputs);
      for (const node of nodes) {
        inputs[node] = sources[node].reduce(
          (mask, from) => (meet === 'all' ? mask & outputs[from] : mask | outputs[from]),
          atBoundary(node) ? boundary : top,
        );
        outputs[node] = generate[node] | (inputs[node] & ~kill[node]);
      }
    }
    return forward ? [inputs, outputs] : [outputs, inputs];
  }

  function check(successors, random, density = 0.15) {
    const sparse = () => range(size).reduce((mask, bit) => (random() < density ? mask | (1 << bit) : mask), 0);
    const [generate, kill] = range(2).map(() => successors.map(() => (random() < 0.3 ? 0 : sparse())));
    const boundary = random() < 0.7 ? random.below(full) : 0;
    const graph = createDigraph(successors);
    const problem = { size, direction, meet, generate: generate.map(toSet), kill: kill.map(toSet) };
    const { before, after } = solveBitVectors(graph, boundary ? { ...problem, boundary: toSet(boundary) } : problem);
    expect([before, after, problem.generate, problem.kill].map((sets) => sets.map(toMask).join())).toEqual(
      [...iterate(graph, generate, kill, boundary), generate, kill].map(String),
    );
  }

  test('agree with iteration', () => forRandomGraphs(150, check));

  test('agree with iteration in a loop too dense to eliminate', () => {
    check(denseMachine(seeded(2), 100, 6), seeded(3), 0.05);
  });
});

test('an endless loop anticipates nothing', () => {
  const sets = () => range(3).map(() => new BitSet(1));
  const generate = sets();
  generate[2].add(0);
  const problem = { size: 1, direction: 'backward', meet: 'all', generate, kill: sets() };
  const { before } = solveBitVectors(createDigraph([[1, 2], [1], []]), problem);
  expect(before.map((set) => set.has(0))).toEqual([false, false, true]);
});
