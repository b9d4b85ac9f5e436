const { seen } = require('./ask');

/** A module as Rollup's CommonJS plugin wraps it. */
const wrap = (name, body, { start = '{}', result = name } = {}) => `
  var ${name} = ${start}, has_${name};
  function require_${name}() {
    if (has_${name}) return ${result};
    has_${name} = 1;
    ${body}
    return ${result};
  }`;

const withModule = { start: '{ exports: {} }', result: 'a.exports' };
const marked = 'Object.defineProperty(exports, "__esModule", { value: true });';

describe('wrapped CommonJS modules', () => {
  test.each([
    ['stores', wrap('a', 'a.k = a.f = void 0; a.k = 1; a.f = f; function f() {}')],
    ['an inner wrapper', wrap('a', `(function (exports) { ${marked} exports.k = 1; exports.f = () => 0; })(a);`)],
    ['module.exports', wrap('a', '(function (module) { module.exports = { k: 1, f() {} }; })(a);', withModule)],
    ['an assigned variable', wrap('a', 'a = { k: 1, f() {} };').replace('a = {},', 'a,')],
  ])('another module sees what is exported by %s', (_, library) => {
    const user = wrap(
      'b',
      'const lib = require_a(), { k } = require_a(); b.run = () => see(lib.k, lib.f, k) + lib.f();',
    );
    expect(seen(`${library} ${user} use(require_b());`)).toBe('1 function 1');
  });

  test.each([
    'a.f = f; other(); const k = 1; function f() { see(k); }',
    `(function (exports) { ${marked} exports.f = f; other(); var k = 1; function f() { see(k); } })(a);`,
  ])('a function exported early waits for the module: %s', (body) => {
    expect(seen(`${wrap('a', body)} use(require_a());`)).toBe('1');
  });

  test('a constant is known if it is copied before its module leaks', () => {
    const modules = wrap('a', 'a.k = 1;') + wrap('b', 'const { k } = require_a(); b.run = () => see(k);');
    expect(seen(`${modules} const lib = require_b(); use(lib, require_a());`)).toBe('1');
    expect(seen(`${modules} use(require_a()); use(require_b());`)).toBe('unknown');
  });

  const early = wrap('a', 'a.f = f; other(); var k = 1; function f() { see(k); }');

  test('a bundle may be wrapped in a function that is called on the spot', () => {
    const bundled = (start) => `(function () { ${early} ${start} })();`;
    expect(seen(bundled('use(require_a());'))).toBe('1');
    expect(seen(`try { ${bundled('use(require_a());')} } catch {}`)).toBe('1');
    expect(seen(bundled('try { require_a(); } catch {} require_a().f();'))).toBe('nothing');
    expect(seen(bundled('use(() => require_a().f()); require_a();'))).toBe('nothing');
  });

  test.each([
    ['a second try', `${early} try { require_a(); } catch {} require_a().f();`],
    ['a late call', `${early} use(() => require_a().f()); require_a();`],
    ['an exported loader', `${early} export { require_a };`],
    ['a late call of a dependent', `${early} ${wrap('b', 'require_a().f();')} use(require_b); require_a();`],
    ['another view of the object', `${early} use(() => a.f()); require_a();`],
    ['a reset flag', `${early} require_a(); has_a = 0;`],
    ['a cycle', `${early.replace('other', 'require_b')} ${wrap('b', 'require_a().f();')} require_a();`],
    [
      'an early return',
      wrap('a', '(function (e) { e.f = f; if (c) return; var k = 1; function f() { see(k); } })(a);') +
        'require_a().f();',
    ],
    [
      'a second name',
      wrap('a', 'use(a); (function (e) { e.f = f; other(); var k = 1; function f() { see(k); } })(a);') +
        'require_a();',
    ],
    ['a conditional store', `${wrap('a', 'if (c) a.k = 1;')} const lib = require_a(); see(lib.k);`],
    ['a patch', `${wrap('a', 'a.k = 1;')} const lib = require_a(); use(() => lib.k++); see(lib.k);`],
    ['a leak', `${wrap('a', 'a.k = 1;')} const lib = require_a(); use(require_a()); see(lib.k);`],
    ['a read before loading', `${wrap('a', 'a.k = 1;')} see(a.k); require_a();`],
    ['a store to an outer table', `const t = {}; ${wrap('a', 't.k = 1;')} see(t.k); require_a();`],
  ])('nothing is proved with %s', (_, code) => expect(seen(code)).toBe('nothing'));
});
