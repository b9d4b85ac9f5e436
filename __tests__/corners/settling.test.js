// Names and properties that are constant only from some point of a function on, or only up to one.
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

/** A function whose last test invites being made before `change`. */
const testAfter = (change, condition) => `
  log((function (p, a) { a |= 0; var y = p ? [a * 3] : [a * 5]; ${change}; if (${condition}) return y; })(hide(1), hide(2)));`;

const readBefore = (value) => `
  var t = { k: ${value} };
  log((function (c) { var v = t.k; hide(t).k = 2; if (c) return typeof v; })(hide(1)));`;

test.each([
  [
    'a helper reads what its caller has just allocated',
    `var x; (function () { var p = {}; x = p; const is = (o) => o === x; log(is(p)); })();`,
  ],
  ['a helper reads what its caller has just assigned', `var x; ${testAfter('x = hide(5); const f = () => x', 'f()')}`],
  [
    'a helper reads what its caller has just stored',
    `var t = {}; ${testAfter('t.k = hide(5); const f = () => t.k', 'f()')}`,
  ],
  ['a method has just been stored', `var t = {}; ${testAfter('t.k = () => 1', 't.k')}`],
  [
    'a loader assigns a name during the call',
    `var x, lib = {}, done;
     function load() { if (done) return lib; done = 1; x = hide(5); return lib; }
     ${testAfter('load()', 'x')}`,
  ],
  ['a function is replaced after it is read', readBefore('() => 1')],
  ['a long string is replaced after it is read', readBefore(`'${'long'.repeat(10)}'`)],
])('%s', (_, body) => {
  const source = `var log = console.log, hide = Object((value) => value); ${body}`;
  const { code } = optimize(source, { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH }, { sourceType: 'module' });
  expect(printedBy(code)).toEqual(printedBy(source));
});
