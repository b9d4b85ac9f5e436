// A checking build behaves as the original does, in the corners where looking could show.
const { printedBy } = require('../support/run-program');
const { instrument, project, recordThenConsult } = require('./support');

function expectSame(source) {
  const expected = printedBy(source);
  expect(expected).not.toEqual([]);
  expect(printedBy(instrument(source, 'check'))).toEqual(expected);
}

const failuresOf = (code) => recordThenConsult(code, code, 'check').of('f').failed;

test('the check runs no regular expression', () => {
  expectSame(`function f(a) { /(b+)/.test('abbc'); a.length; return RegExp.$1; } console.log(f(new Uint8Array(1)));`);
  expectSame(`RegExp.prototype.exec = () => console.log('exec'); console.log(((map) => map.size)(new Map()));`);
  const bound = 'Object.defineProperty({}, "size", { get: Math.random.bind() })';
  expect(failuresOf(`function f(a, b) { a.size; b.size; } f(new Map(), ${bound});`)).toEqual(['b.size']);
});

test('nor does saving the profile', () => {
  const built = instrument('function f() {} f();', 'check');
  const { node, read } = project({ 'built.js': `/(b+)/.test('abbc');\n${built}\nconsole.log(RegExp.$1);` });
  expect(node(['built.js'], { PATHWISE_PROFILE: 'new/profile.json' })).toBe('bb\n');
  expect(read('new/profile.json')).toContain('"calls":1');
});
