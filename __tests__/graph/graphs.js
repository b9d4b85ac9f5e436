// Graphs for the tests, as lists of successors, and the naive notions that the library is checked against.

/** A seeded source of numbers in [0, 1), with `below(n)` for integers. */
function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  random.below = (bound) => Math.floor(random() * bound);
  return random;
}

const range = (length) => Array.from({ length }, (_, index) => index);
const ascending = (numbers) => [...numbers].sort((a, b) => a - b);

/** Often irreducible, with parallel edges, self-loops and unreachable nodes. Short jumps give it deep nesting. */
function randomGraph(random, maxNodes = 20) {
  const count = 1 + random.below(maxNodes);
  if (count === 1) return [[]];
  const reach = random() < 0.5 ? 3 : count;
  const label = [0, ...range(count - 1).map((node) => node + 1)];
  for (let index = count - 1; index > 1; index--) {
    const other = 1 + random.below(index);
    [label[index], label[other]] = [label[other], label[index]];
  }
  const successors = [];
  for (let node = 0; node < count; node++) {
    const targets = node + 1 < count && random() < 0.85 ? [node + 1] : [];
    for (let extra = random.below(3); extra > 0; extra--) {
      const target = node + random.below(2 * reach + 1) - reach;
      if (target > 0 && target < count) targets.splice(random.below(2), 0, target);
    }
    successors[label[node]] = targets.map((target) => label[target]);
  }
  return successors;
}

/** One irreducible loop in which every state leads to `degree` random states and to the exit. */
function denseMachine(random, states, degree) {
  const targets = (state) => [
    ((state + 1) % states) + 1,
    ...range(degree).map(() => 1 + random.below(states)),
    states + 1,
  ];
  return [range(states).map((state) => state + 1), ...range(states).map(targets), []];
}

function forRandomGraphs(count, check, maxNodes) {
  for (let seed = 0; seed < count; seed++) {
    const random = seeded(seed);
    const successors = randomGraph(random, maxNodes);
    try {
      check(successors, random);
    } catch (error) {
      error.message = `Seed ${seed}, graph ${JSON.stringify(successors)}\n${error.message}`;
      throw error;
    }
  }
}

function reachableFrom(successors, starts, allowed = () => true) {
  const seen = new Set(starts.filter(allowed));
  for (const node of seen) for (const next of successors[node]) if (allowed(next)) seen.add(next);
  return seen;
}

/** By node: the set of nodes that it dominates, which are those that become unreachable without it. */
function naiveDominance(successors) {
  const reachable = [...reachableFrom(successors, [0])];
  return successors.map((_, removed) => {
    const left = reachableFrom(successors, [0], (node) => node !== removed);
    return new Set(reachable.filter((node) => !left.has(node)));
  });
}

/** Hecht and Ullman's test: dropping self-loops and merging nodes into their only predecessor leaves one node. */
function naiveIsReducible(successors) {
  const left = new Map([...reachableFrom(successors, [0])].map((node) => [node, new Set(successors[node])]));
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const [node, targets] of left) {
      const sources = [...left.keys()].filter((from) => from !== node && left.get(from).has(node));
      if (sources.length !== 1) continue;
      for (const target of targets) left.get(sources[0]).add(target);
      left.delete(node);
    }
  }
  return left.size === 1;
}

/** Shapes that overflow a recursive algorithm or make a careless one quadratic. Each has about `n` nodes. */
const hugeShapes = {
  chain: (n) => range(n).map((node) => (node + 1 < n ? [node + 1] : [])),
  'chain with early exits': (n) => range(n).map((node) => (node + 1 < n ? [node + 1, n - 1] : [])),
  'chain of continues': (n) => range(n).map((node) => (node === 0 ? [1] : node + 1 < n ? [node + 1, 1] : [])),
  'else-if ladder': (n) => range(n + 1).map((node) => (node === n ? [] : node % 2 ? [n] : [node + 1, node + 2])),
  diamonds: (n) =>
    range(n - (n % 3) + 1).map((node, _, all) =>
      node === all.length - 1 ? [] : node % 3 === 0 ? [node + 1, node + 2] : [node + 3 - (node % 3)],
    ),
  'nested loops': (n) =>
    range(n + 1).map((node) => (node === n ? [] : node > n / 2 ? [node + 1, n - node] : [node + 1])),
  'switch in a loop': (n) => [[1], range(n - 2).map((arm) => arm + 2), ...range(n - 3).map(() => [1]), []],
  'switch at the top and bottom of a chain': (n) => {
    const arms = range(n / 2).map((arm) => n / 2 + arm);
    return range(n).map((node) =>
      node === 0 ? [...arms, 1] : node + 1 < n / 2 ? [node + 1] : node < n / 2 ? arms : [],
    );
  },
  'irreducible loops in a row': (n) =>
    range(n - (n % 3) + 1).map((node, _, all) =>
      node === all.length - 1
        ? []
        : node % 3 === 0
          ? [node + 1, node + 2]
          : node % 3 === 1
            ? [node + 1]
            : [node - 1, node + 1],
    ),
  'nested irreducible loops': (n) => {
    // Each level is a head, a side entry that leads to it, and a latch that leads to the side entry or outwards.
    const levels = Math.floor(n / 3);
    const level = (index) => {
      const head = 3 * index + 1;
      return [
        index + 1 < levels ? [head + 3, head + 4] : [head + 2],
        [head],
        [head + 1, index ? head - 1 : 3 * levels + 1],
      ];
    };
    return [[1, 2], ...range(levels).flatMap(level), []];
  },
  'two-way chain entered at both ends': (n) =>
    range(n + 1).map((node) => (node === 0 ? [1, n - 1] : node === n ? [] : node === 1 ? [2] : [node - 1, node + 1])),
};

module.exports = {
  ascending,
  denseMachine,
  forRandomGraphs,
  hugeShapes,
  naiveDominance,
  naiveIsReducible,
  range,
  reachableFrom,
  seeded,
};
