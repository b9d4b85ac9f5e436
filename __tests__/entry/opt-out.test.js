const babel = require('@babel/core');
const pathwise = require('../../dist');

function transform(code, options, config) {
  const plugins = [[pathwise, { rewrite: 'always', onError: 'throw', ...options }]];
  return babel.transformSync(code, { configFile: false, plugins, ...config });
}

/** In each sample, the functions whose names start with `kept` must be skipped, and no others. */
function expectKept(code, reason, options, config) {
  const { functions } = transform(code, options, config).metadata.pathwise;
  const kept = functions.filter(({ name }) => name.startsWith('kept'));
  expect(kept.length).toBeGreaterThan(0);
  expect(functions.filter(({ status }) => status === 'skipped')).toEqual(kept);
  for (const entry of kept) expect(entry.reason).toMatch(reason);
}

test.each([
  '// pathwise-ignore\nfunction kept() { function keptInner() {} }\nfunction other() {}',
  '/** @pathwise-ignore: measured slower */\nexport const kept = () => 1, keptToo = () => 2;\nconst other = () => 3;',
  'class A { other() {}\n// pathwise-ignore\nkept() {}\nanother() {} }',
  'run(/* pathwise-ignore */ function kept() {}, function other() {});',
  'function kept() { "use no pathwise"; return function keptInner() {}; }\nfunction other() {}',
  'function kept() {}\n// pathwise-ignore-file\nfunction keptToo() {}',
  '"use strict"; "use no pathwise"; function kept() {}',
])('opts out: %j', (code) => expectKept(code, /opted out/));

test('a comment that only mentions the marker opts nothing out', () => {
  const { functions } = transform('// see pathwise-ignore\nfunction f() {}').metadata.pathwise;
  expect(functions[0].status).toBe('optimized');
});

test.each([
  'page.evaluate(function kept() { function keptInner() {} }); evaluate(function other() {});',
  'this.frame?.$eval("a", function kept() {});',
  'function kept() {} function other() { return page.evaluate(kept); }',
  'const kept = () => 1, alias = kept; page["evaluate"](alias);',
  'function keptA() {} function keptB() {} page.evaluate(flag ? keptA : keptB);',
  'let late; page.evaluate(late); late = function kept() {};',
  'const helpers = { kept() {}, other() {} }; page.evaluate(helpers.kept);',
  'function kept() {} chrome.scripting.executeScript({ func: kept });',
  'new GPU().createKernel(function kept() {});',
  '(0, reanimated.useAnimatedStyle)(function kept() {});',
  'var a = b, b = a || function kept() {}; page.evaluate(a);',
])('leaves a function that is sent elsewhere: %j', (code) => expectKept(code, /is passed to .*\(\)/));

test.each([
  'function kept() {} new Worker(kept.toString());',
  'function kept() {} new Blob([`(${kept})()`]);',
  'source = "(" + function kept() {} + ")()";',
  'function kept() {} String(kept);',
  'function kept() {} Function.prototype.toString.call(kept);',
  'class Task { kept() {} } Task.toString();',
  'class Task { kept() {} other() {} } Task.prototype.kept.toString();',
  'function kept() {} `${kept}`; function value() {} function other(value) { return value.toString(); }',
  'function kept() {} `${kept}`; function style() {} css`${style}`;',
])('leaves a function whose text the file takes: %j', (code) => expectKept(code, /into a string/));

test.each([
  'const clock = { get now() { return 1; }, set now(value) {} }; total += clock.now;',
  'class Shape { static get area() { return 1; } get side() { return 1; } } Shape.area + Shape.prototype.side;',
  'class Shape { name() {} static size() {} } `${Shape.name} ${Shape.prototype.size}`;',
  'function size() {} `${size()} ${size.name}`;',
])('takes no other function for one that becomes text: %j', (code) => {
  const statuses = transform(code).metadata.pathwise.functions.map(({ status }) => status);
  expect(new Set(statuses)).toEqual(new Set(['optimized']));
});

test('users can extend the list', () => {
  const code = 'remote(function kept() {}); app.pool.run(function keptToo() {}); run(function other() {});';
  expectKept(code, /remote|pool\.run/, { stringifiedBy: ['remote', 'pool.run'] });
});

const SENT = `
  const LIMIT = 3;
  export class Probe {
    // pathwise-ignore
    async kept(list) { for (const item of list) await item(function keptInner() { return item + LIMIT; }); }
  }`;

test('an opt-out outlasts lowering to ES5', () => {
  const config = { presets: ['@babel/preset-env'] };
  expectKept(SENT, /opted out/, {}, config);
  expect(transform(SENT, {}, config).code).toContain('return item + LIMIT');
});

test('an instrumented build leaves such functions free of counters', () => {
  const { code } = transform('page.evaluate(function kept(x) { return x ? 1 : 2; });', { instrument: true });
  expect(code).toContain('function kept(x) {\n  return x ? 1 : 2;\n}');
});
