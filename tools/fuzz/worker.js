const { serve } = require('../shared/pool');
const { check } = require('./check');
const { drawCase } = require('./draw');
const { shrink, shrinkOptions } = require('./shrink');

/** A change of behaviour has no message of its own, so it is named after the passes that it needs. */
function groupOf(program, { message }) {
  if (message.startsWith('internal fault') || program.plant) return message;
  return `${message}, with passes [${shrinkOptions(program, message).options.passes.join(', ')}]`;
}

function tryCase(program) {
  const { discarded, applied, skips, failure } = check(program);
  return { discarded, applied, skips, group: failure && groupOf(program, failure), size: program.source.length };
}

function explainCase(original, isShrunk) {
  const { failure } = check(original);
  const program = failure && isShrunk ? shrink(original, failure.message) : original;
  return { program, originalSize: original.source.length, ...check(program) };
}

serve(({ action, seed, settings }) => {
  const program = drawCase(seed, settings);
  return action === 'try' ? tryCase(program) : explainCase(program, action === 'shrink');
});
