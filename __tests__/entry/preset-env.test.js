// The hazards again, as preset-env leaves them: with its helpers, its temporaries and its shared nodes.
const fs = require('node:fs');
const path = require('node:path');
const acorn = require('acorn');
const { UNLIMITED_GROWTH, optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const FOLDER = path.join(__dirname, '../../fixtures/hazards');
const config = { presets: ['@babel/preset-env'] };

/** ES5, unless there is syntax that cannot be lowered, such as a BigInt. */
function oldestEdition(code) {
  return [5, 2015, 2020, 'latest'].find((ecmaVersion) => {
    try {
      return acorn.parse(code, { ecmaVersion });
    } catch {
      return false;
    }
  });
}

/** Lowering itself changes what some of these programs do, even to the point of throwing. */
function outcomeOf(code) {
  try {
    return printedBy(code);
  } catch (error) {
    return error.name;
  }
}

test.each(fs.readdirSync(FOLDER))('%s behaves the same, and gains no newer syntax', (file) => {
  const source = fs.readFileSync(path.join(FOLDER, file), 'utf8');
  const lowered = transform(source, config).code;
  const { code } = optimize(source, { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH }, config);
  expect(outcomeOf(code)).toEqual(outcomeOf(lowered));
  expect([5, oldestEdition(lowered)]).toContain(oldestEdition(code));
});
