/** Turns a test262 file into a program whose code lies inside a function, since only functions are compiled. */
const fs = require('node:fs');
const yaml = require('js-yaml');

/** Returns `{ excluded }` with the reason, or the program and what it needs to run. */
function readCase(file, { strict }) {
  const text = fs.readFileSync(file, 'utf8');
  const frontMatter = /\/\*---([\s\S]*?)---\*\//.exec(text)?.[1] ?? '';
  const { flags = [], features = [], includes = [], negative } = yaml.load(frontMatter.replace(/\r\n?/g, '\n')) ?? {};
  if (negative && negative.phase !== 'runtime') return { excluded: 'must be rejected before it runs' };
  if (features.includes('caller')) return { excluded: 'tests the caller feature' };

  const isAsync = flags.includes('async');
  const isModule = flags.includes('module');
  const raw = flags.includes('raw');
  const useStrict = flags.includes('onlyStrict') || (strict && !raw && !flags.includes('noStrict'));
  return {
    source: isModule ? wrapModule(text, features) : wrapScript(text, useStrict),
    sourceType: isModule ? 'module' : 'script',
    harness: raw ? [] : ['assert.js', 'sta.js', ...(isAsync ? ['doneprintHandle.js'] : []), ...includes],
    isAsync,
    expectedError: negative?.type,
  };
}

function wrapScript(text, useStrict) {
  return `${useStrict ? "'use strict';" : ''}(function () {\n${text}\n}).call(this);`;
}

/** Imports and exports cannot move into a function: such a module has only its own functions compiled. */
function wrapModule(text, features) {
  if (/^\s*(import|export)\b/m.test(text)) return text;
  return features.includes('top-level-await') ? `await (async function () {\n${text}\n})();` : wrapScript(text, false);
}

module.exports = { readCase };
