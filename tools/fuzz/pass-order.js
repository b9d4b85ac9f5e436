/**
 * Every pass must be right on whatever another leaves. In the usual order they meet most such graphs only when the budget
 * makes a change wait for a later round, which small programs seldom do.
 */
const { TRANSFORMING } = require('../../dist/compile/passes');
const { Random } = require('./random');

/** Runs `work` with the passes in the order that `seed` draws, or in the usual one if there is no seed. */
function withPassOrder(seed, work) {
  if (seed === undefined) return work();
  const usual = [...TRANSFORMING];
  Object.assign(TRANSFORMING, new Random(seed).shuffled(usual));
  try {
    return work();
  } finally {
    Object.assign(TRANSFORMING, usual);
  }
}

module.exports = { withPassOrder };
