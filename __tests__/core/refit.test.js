const { frequenciesOf } = require('../../dist/analysis/cost');
const { refitWeights, tallyEdges } = require('../../dist/compile/refit');
const { cloneBlock, takeOnly } = require('../../dist/ir/build');
const { tidy } = require('../../dist/ir/tidy');
const { lower } = require('./support');

test('the copies of an edge together run as often as the edge did', () => {
  const fn = lower('if (a) b(1); else b(2); if (a) b(3); else b(4);');
  const [first, second] = fn.blocks.filter(({ terminator }) => terminator.op === 'branch');
  first.terminator.weights = [0.5, 0.5];
  second.terminator.weights = [0.6, 0.4];
  tidy(fn);
  tallyEdges(fn);

  // Half of the runs now skip the second test, so only a fifth of the others may take its first edge.
  const decided = cloneBlock(second);
  takeOnly(decided, 0);
  first.terminator.targets[0].terminator.targets[0] = decided;
  refitWeights(fn);
  tidy(fn);

  expect(second.terminator.weights[0]).toBeCloseTo(0.2, 1);
  expect(frequenciesOf(fn)[second.terminator.targets[0].id]).toBeCloseTo(0.6, 1);
});
