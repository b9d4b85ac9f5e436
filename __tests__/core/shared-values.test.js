// Inlining a function outside the module that defines it.
const { compare } = require('./support');

const BODY = `
  var table = [...'abc'];
  let offset = table.length;
  const twice = (n) => { for (const _ of [0]) n *= 2; return n; };
  lib.at = function (i) { return table[i] + offset; };
  lib.far = function (i) { return twice(i); };`;

const loader = (body = BODY) => `var lib = {}, hasLib;
  function requireLib() { if (hasLib) return lib; hasLib = 1; ${body} return lib; }`;

const user = (call = 'codes.at(i % 3)') =>
  `function use() { var text = ''; for (var i = 0; i < 9; i++) text += ${call}; return text; }`;

const bundle = (...parts) => compare(`(function () { ${parts.join('\n')} })();`).code;
const PRINT = 'console.log(use(), use());';

test.each([
  ['a loader', `${loader()} var codes = requireLib();`],
  ['an inner wrapper', `${loader(`(function (lib) { ${BODY} })(lib);`)} var codes = requireLib();`],
  ['a function that is called on the spot', `var codes = (function () { var lib = {}; ${BODY} return lib; })();`],
])('the variables of %s get second names', (_, library) => {
  for (const call of ['codes.at(i % 3)', '(0, codes.at)(i % 3)']) {
    const code = bundle(library, user(call), PRINT);
    expect(code).toMatch(/table\$shared = table;/);
    expect(code).toMatch(/table\$shared\[i % 3\]/);
  }
});

test('a helper that the inlined code calls is kept for it', () => {
  const library = loader(BODY.replace('const twice', '/*#__NOINLINE__*/ const twice'));
  expect(bundle(library, 'var codes = requireLib();', user('codes.far(i)'), PRINT)).toMatch(/twice\$shared\(/);
});

test.each([
  [
    'a variable that changes later',
    `${loader(`${BODY} lib.move = () => offset++;`)} var codes = requireLib();`,
    'codes.move();',
  ],
  ['a store in the last `return`', `var codes = (function () { var lib = {}; ${BODY} return offset++, lib; })();`, ''],
  [
    'an early `return`',
    `var codes = (function () { var lib = {}; ${BODY} if (offset) return lib; return lib; })();`,
    '',
  ],
  [
    'a module that runs twice',
    `var all = []; for (var n of [1, 2]) all.push((function () { var lib = {}; ${BODY} offset = n; return lib; })());
     var codes = all[0];`,
    '',
  ],
  [
    'a call further out that a later tool may drop',
    `${loader()} var codes = /*@__PURE__*/ (function () { return requireLib(); })();`,
    '',
  ],
  ['a call that a later tool may drop', `${loader()} var codes = /*@__PURE__*/ requireLib();`, ''],
])('there are none with %s', (_, library, change) => {
  expect(bundle(library, user(), change, PRINT)).not.toMatch(/offset\$shared/);
});

test('there are none for a caller that may start before the module has finished', () => {
  const library = `var codes = {}; (function () { var lib = codes; ${BODY} console.log(use()); offset = 7; })();`;
  expect(bundle(user(), library, PRINT)).not.toMatch(/\$shared/);
});

test('an unused helper that stays for its comment brings no store of one that has gone', () => {
  const library = loader(
    'function twice(n) { var r = 0; while (n-- > 0) r += 2; return r; } lib.far = (i) => twice(i);',
  );
  const helper =
    '/*! licence */ function keep(i, prints) { if (prints) for (var j = 0; j < 3; j++) console.log(codes.far(i)); return i; }';
  expect(bundle(library, 'var codes = requireLib();', helper, user('keep(i, false)'), PRINT)).not.toMatch(/= twice;/);
});

test('a method is not checked for if a computed key hands its class out', () => {
  const code = bundle(`var hook, trigger = { get x() { hook(); } };
    class Box { step(i) { return i; } static [((hook = () => (Box.prototype.step = Math.sqrt)), 'key')] = trigger.x;
      sum() { let n = 0; for (let i = 0; i < 9; i++) n += this.step(i); return n; } }
    console.log(new Box().sum());`);
  expect(code).not.toMatch(/step\$method/);
});

test('a method is not checked for if a computed key may replace it', () => {
  const code = bundle(`let key = 'other'; if (console) key = 'step';
    class Box { step(i) { return i; } [key](i) { return -i; } sum() { let n = 0; for (let i = 0; i < 9; i++) n += this.step(i); return n; } }
    console.log(new Box().sum());`);
  expect(code).not.toMatch(/step\$method/);
});

test.each([
  ['an array', '[1, 2, 3]', 'table[i]', 'table !== undefined'],
  ['a function', '(i) => hide(i)', 'table(i)', "typeof table === 'function'"],
  ['a string', `'${'abc'.repeat(20)}'`, 'table[i]', 'table && table.length'],
])(
  'a second name is not taken to hold %s that only a method which was never defined would find',
  (_, value, use, test) => {
    const code = bundle(`function Codec() {}
    var lib = (function () {
      var table;
      if (globalThis.hasFeature) { table = ${value}; Codec.prototype.fast = function (i) { return ${use}; }; }
      return { hasTable: function () { return ${test}; } };
    })();
    function run(codec, n) { for (var i = 0, s = 0; i < n; i++) s += lib.hasTable() ? codec.fast(i) : 1; return s; }
    console.log([3].map((n) => run(new Codec(), n))[0]);`);
    expect(code).toMatch(/fast\$method/);
    expect(code).toMatch(/table\$shared/);
  },
);
