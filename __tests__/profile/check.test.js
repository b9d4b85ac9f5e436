// `instrument: 'check'` finds where the assumptions fail.
const vm = require('node:vm');
const babel = require('@babel/core');
const { loadProfile, matchProfile } = require('../../dist/profile');
const { NO_CONFIG, consult, instrument, project, record, recordThenConsult, transform } = require('./support');

const failuresOf = (body, argument) => {
  const code = `function subject(o, k) { ${body} } subject(${argument}, 'a');`;
  // Like `process.env` and `localStorage`, it shows plain descriptors and holds only strings.
  const realm = { host: new Proxy({ a: '0' }, { set: (target, key, value) => Reflect.set(target, key, `${value}`) }) };
  vm.runInNewContext(instrument(code, 'check'), realm);
  const { cwd } = project({ 'profile.json': realm.__pathwiseProfile() });
  return consult(code, 'profile.json', { cwd }).of('subject').failed;
};

const CONVERTING = 'host';
const GETTER = '{ b: 1, get a() { return 1; } }';

test.each([
  ['a getter', 'return o.a + o.b;', GETTER, ['o.a']],
  ['an inherited getter', 'return o[k];', `Object.create(${GETTER})`, ['o[k]']],
  ['a getter that gives a method', 'o.a();', '{ get a() { return Object; } }', ['o.a']],
  ['a getter called length', 'return o.length;', '{ get length() { return 1; } }', ['o.length']],
  ['a getter in a chain', 'return o?.b.a;', `{ b: ${GETTER} }`, ['o?.b.a']],
  ['a getter in a pattern', 'const { a } = o, { b } = o;', GETTER, ['{ a }']],
  ['a setter', 'o.a = 1; [o.a] = [1]; o.b = 2;', '{ set a(v) {} }', ['o.a', 'o.a']],
  ['a write that is ignored', 'o.a = 2; return o.a;', 'Object.freeze({ a: 1 })', ['o.a']],
  ['a write that is converted', 'o.a = 1; o[k] = 1; o.a = "1";', CONVERTING, ['o.a', 'o[k]']],
  ['an update that is converted', 'o.a++; --o.a; o.a *= 2; o.a += "";', CONVERTING, ['o.a', 'o.a', 'o.a']],
  ['a write to process.env', 'const process = { env: o }; process.env.a = process.env.b;', '{}', ['process.env.a']],
  ['a variable called undefined', 'var undefined = k; return o == undefined;', '{}', ['o == undefined']],
  ['nothing in updates', 'o.a++; o.b--; ++o[k]; o.c ??= NaN; o.d &&= 1; o.e = o.e = {};', '{ a: "1", b: 1n }', []],
  ['nothing in typed arrays and lengths', 'o[0] = 300; o[9] = 1; o[0]++; [].length = "1";', 'new Uint8Array(1)', []],
  ['a proxy', 'return k in o && o.a;', 'new Proxy({ a: 1 }, {})', ['k in o', 'o.a']],
  ['a revocable proxy as a prototype', 'return o.a;', 'Object.create(Proxy.revocable({}, {}).proxy)', ['o.a']],
  [
    'a proxy as the prototype of what `in` searches',
    'return k in o && k in {};',
    'Object.create(new Proxy({ a: 1 }, {}))',
    ['k in o'],
  ],
  ['a getter under a constant key in a pattern', 'const { ["a"]: a } = o;', GETTER, ['{ ["a"]: a }']],
  ['an object that a store converts', 'o[0] = {}; [].length = [1];', 'new Uint8Array(1)', ['o[0]', '[].length']],
  ['a string method of an object', 'return o.charAt(0), k.charAt(0);', '{ charAt() {} }', ['o.charAt']],
  ['an object as a key', 'return k[o];', '{}', ['k[o]']],
  ['an object as an operand', 'return [o * 2, k * 2, -o, `${o}`, o == 1];', '{}', ['o * 2', '-o', '`${o}`', 'o == 1']],
  ['an object that is updated', 'o.a++; o.b += 1; o -= 1;', '{ a: {}, b: 1 }', ['o.a++', 'o -= 1']],
  ['nothing in plain data', 'o.c = o[k] + o.missing; delete o.c; return o?.b.c + k.length;', '{ a: NaN, b: {} }', []],
  ['nothing in comparisons that convert nothing', 'return [o == null, o == undefined, o == o, o === k, !o];', '{}', []],
  ['nothing in built-in lengths and sizes', 'return o.length + o[0] + new Map().size;', 'new Uint8Array(1)', []],
])('finds %s', (_, body, argument, expected) => {
  expect(failuresOf(body, argument)).toEqual(expected);
});

test('a proxy that was made beforehand shows by the values that it gives', () => {
  const code = 'function subject(o) { return o.a; } subject(early);';
  const realm = { early: new Proxy({ a: 1 }, { get: () => 2 }) };
  vm.runInNewContext(instrument(code, 'check'), realm);
  const { cwd } = project({ 'profile.json': realm.__pathwiseProfile() });
  expect(consult(code, 'profile.json', { cwd }).of('subject').failed).toEqual(['o.a']);
});

test('under Node it knows every proxy, and runs none of its traps', () => {
  const code = 'function subject(o) { return o.a; } subject(early);';
  const { cwd, node } = project({
    'built.js': instrument(code, 'check'),
    'early.js': 'globalThis.early = new Proxy({}, new Proxy({}, { get: (_, trap) => console.log(trap) }));',
  });
  expect(node(['-r', './early.js', 'built.js'], { PATHWISE_PROFILE: 'profile.json' })).toBe('get\n');
  expect(consult(code, 'profile.json', { cwd }).of('subject').failed).toEqual(['o.a']);
});

test('a store to the environment is not taken for plain, whatever its syntax', () => {
  const code = `
    function assign(env, port) { env.PORT = port; return env.PORT + 1; }
    function pattern(env, port) { [env.PORT] = [port]; return env.PORT + 1; }
    function direct(port) { process.env.PORT = port; return process.env.PORT + 1; }
    console.log(assign(process.env, 80), pattern(process.env, 80), direct(80));`;
  const { cwd, node, write } = project({ 'built.js': instrument(code, 'check') });
  node(['built.js'], { PATHWISE_PROFILE: 'profile.json' });
  write('fast.js', transform(code, { profile: 'profile.json', assume: 'all', rewrite: 'always' }, { cwd }).code);
  expect(node(['fast.js'])).toBe('801 801 801\n');
});

const CHECKED = `
  function same(o) { return o.a; }
  function edited(o) { return o.b; }
  function unused(o) { return o.c; }
  same({}); edited({});`;

test('vouches only for functions that ran and are as they were', () => {
  const after = `${CHECKED.replace('o.b', 'o.b.b')} function added(o) { return o.a; }`;
  const vouched = (mode) => recordThenConsult(CHECKED, after, mode).functions.map((fn) => fn.vouched);
  expect(vouched('check')).toEqual([true, false, false, false]);
  expect(vouched(true)).toEqual([true, true, true, true]);
});

test('does not vouch for a copy in a file that was not recorded', () => {
  const { cwd } = project({ 'lib.js': CHECKED, 'copy.js': CHECKED, 'profile.json': record(CHECKED, 'check') });
  expect(consult(CHECKED, 'profile.json', { cwd, filename: 'copy.js' }).of('same').vouched).toBe(false);
});

test('does not vouch for a function whose failed site another plugin has rewritten', () => {
  const code = `function kept(o) { return o.a; } function rewritten(o) { return o ** 2; } kept(${GETTER}); rewritten({});`;
  const { cwd } = project({ 'profile.json': record(code, 'check') });
  const vouched = [];
  let matched;
  const probe = {
    pre: ({ ast }) =>
      (matched = matchProfile(loadProfile('profile.json', cwd), {
        program: ast.program,
        code,
        filename: 'lib.js',
        cwd,
      })),
    visitor: { Function: { exit: ({ node }) => void vouched.push(matched.vouchesFor(node)) } },
  };
  babel.transformSync(code, { ...NO_CONFIG, plugins: [probe], presets: [require.resolve('@babel/preset-env')] });
  expect(vouched).toEqual([true, false, true]);
});

test('the optimised build keeps the loads that met a getter, and the report lists them', () => {
  const library =
    'function sum(o) {\n  let total = 0;\n  for (let i = 0; i < 100; i++) total += o.next + o.next;\n  return total;\n}\n';
  const use = 'var n = 0; sum(Object.defineProperty({}, "ne" + "xt", { get: () => n++ }));';
  const realm = {};
  vm.runInNewContext(instrument(library, 'check') + use, realm);
  const { cwd } = project({ 'profile.json': realm.__pathwiseProfile() });

  const { code, metadata } = transform(library, { profile: 'profile.json', assume: 'all', rewrite: 'always' }, { cwd });
  expect(vm.runInNewContext(code + use)).toBe(vm.runInNewContext(library + use));
  expect(metadata.pathwise.functions[0].assumptionsWithheld).toMatchObject([{ line: 3 }, { line: 3 }]);
});
