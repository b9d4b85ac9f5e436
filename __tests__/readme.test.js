// The README's example is a fixture, so it runs before and after, and cannot go stale.
const fs = require('node:fs');
const path = require('node:path');

const read = (file) => fs.readFileSync(path.join(__dirname, '..', file), 'utf8');

test("the README's before and after are real", () => {
  const [before, after] = [...read('README.md').matchAll(/```js\n([^]*?)```/g)].map((match) => match[1]);
  expect(read('fixtures/snapshots/readme/input.js')).toContain(before);
  expect(read('fixtures/snapshots/readme/output.js')).toContain(after);
});
