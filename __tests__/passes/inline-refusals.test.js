/** Calls that could be inlined safely, but that an engine might then run more slowly. */
const { runPass } = require('../support/run-pass');

describe('a method that looks made to be overridden', () => {
  const inline = (method, options) =>
    runPass(
      'inline',
      `(function () {
        class Walker {
          size = 1;
          ${method}
          walk(n) { let seen = 0; for (let i = 0; i < n; i++) if (this.visit(i, n)) seen++; return seen; }
        }
        const walkers = [new Walker()];
        return (n) => walkers.map((walker) => walker.walk(n));
      })()`,
      '[[0], [3]]',
      options,
    );

  test.each([
    ['is empty', 'visit() {}'],
    ['only throws', "visit() { throw new Error('abstract'); }"],
    ['returns a constant', 'visit() { return !0; }'],
    ['returns its argument', 'visit(i) { return i; }'],
    ['returns an empty list', 'visit() { return []; }'],
    ['ignores a parameter', 'visit(i, n) { return i > this.size; }'],
  ])('waits for a profile if it %s', (_, method) => {
    expect(inline(method).refused).toContain('inline `visit`: it looks made to be overridden; a profile would tell');
  });

  test('is inlined where a profile shows that it is the one called', () => {
    expect(inline('visit(i) { return i; }', { training: [[500]] }).applied).toContain('inline `visit`');
  });

  test('is not any short method', () => {
    expect(inline('visit(i) { return i > this.size; }').applied).toContain('inline `visit`');
  });
});

describe('with no profile, a method that is called on another object than `this`', () => {
  const inline = (call) =>
    runPass(
      'inline',
      `(function () {
        const require = Function('return { weigh: (a) => -a, Inner: { weigh: (a) => -a } };');
        const interop = (loaded) => ({ default: loaded });
        const loaded = require('other');
        const lowered = interop(require('other'));
        globalThis.Outside = loaded;
        class Scale { unit = 2; weigh(item, count) { return this.unit * item * count; } }
        const scales = [new Scale()];
        return (n) => { const scale = scales[n * 0]; let sum = 0; for (let i = 0; i < n; i++) sum += ${call}; return sum; };
      })()`,
      '[[0], [3]]',
    );

  test.each(['scale.weigh(i, n)', 'scale.weigh(i)'])('is inlined in %s', (call) => {
    expect(inline(call).applied).toContain('inline `weigh`');
  });

  test.each([
    ['loaded.weigh(i, n)', 'its object comes from another file'],
    ['lowered.default.Inner.weigh(i, n)', 'its object comes from another file'],
    ['Outside.weigh(i, n)', 'its object comes from another file'],
    ['scale.weigh()', 'the arguments suggest another method of that name'],
    ['scale.weigh(i, n, 1)', 'the arguments suggest another method of that name'],
  ])('is not in %s', (call, reason) => {
    expect(inline(call).refused).toContain(`inline \`weigh\`: ${reason}; a profile would tell`);
  });
});

describe.each([
  ['with no profile', undefined],
  ['though a profile counts the calls that reach it', [[500]]],
])('%s, a method is not inlined', (_, training) => {
  const inline = (constructor, rest) =>
    runPass(
      'inline',
      `(function () {
        const autoBind = Function('self', 'self.bump = self.bump.bind(self);');
        class Counter {
          constructor() { this.count = 0; ${constructor} }
          bump(by) { this.count += by; }
          run(n) { for (let i = 0; i < n; i++) this.bump(i); return this.count; }
        }
        const kinds = [Counter];
        ${rest}
        return (n) => new kinds[kinds.length - 1]().run(n);
      })()`,
      '[[0], [3]]',
      { training },
    ).applied;

  test.each([
    ['a subclass passes them on', '', 'kinds.push(class extends Counter { bump(by) { super.bump(by * 2); } });'],
    [
      'a patch passes them on',
      '',
      'const { bump } = Counter.prototype; Counter.prototype.bump = function (by) { bump.call(this, by * 2); };',
    ],
    ['its constructor binds methods in a loop', "for (const key of ['bump']) this[key] = this[key].bind(this);", ''],
    ['its constructor has them bound', 'autoBind(this);', ''],
  ])('if %s', (_, constructor, rest) => {
    expect(inline('', '')).toContain('inline `bump`');
    expect(inline(constructor, rest)).not.toContain('inline `bump`');
  });
});

test('a method of a short-lived object is inlined only if the profile shows enough calls for each', () => {
  const inline = (training) =>
    runPass(
      'inline',
      `(function () {
        function counter() {
          let count = 0;
          const self = { bump(n) { return (count += n); }, run(n) { for (let i = 0; i < n; i++) self.bump(i); return count; } };
          return self;
        }
        const make = [counter];
        return (n) => make[0]().run(n);
      })()`,
      '[[0], [3]]',
      { training },
    );
  const calls = (n) => Array(500).fill([n]);
  expect(inline(calls(1)).refused).toContain('inline `bump`: it is made anew too often for a check to pay');
  expect(inline(calls(20)).applied).toContain('inline `bump`');
});

describe('an array literal that may hold numbers', () => {
  const inline = (helper, statements) =>
    runPass(
      'inline',
      `(function () {
        const list = [];
        const point = ${helper};
        return function (n) { let sum = 0; for (let i = 0; i < n; i++) { ${statements} } return [sum, list]; };
      })()`,
      '[[0], [3]]',
    );
  const PAIR = '(x, y) => [x, y]';

  test.each([
    ['the caller keeps it', PAIR, 'list.push(point(i, 1)); list[0] = point(i / 3, 1);'],
    ['the callee keeps it', '(x, y) => { list.push([x, y]); }', 'point(i, 1); point(i / 3, 1);'],
  ])('is not copied if %s', (_, helper, statements) => {
    const { applied, refused } = inline(helper, statements);
    expect(applied).toEqual([]);
    expect(refused).toContainEqual(expect.stringContaining('another kind of number'));
  });

  test.each([
    ['it is taken apart', PAIR, 'const [a, b] = point(i, 1); sum += a + b + point(i / 3, 1)[0];'],
    ['it moves to its only call', PAIR, 'list.push(point(i, 1));'],
    ['an item is no number', "(x) => ['at', x]", 'list.push(point(i)); list.push(point(i / 3));'],
  ])('is inlined if %s', (_, helper, statements) => {
    expect(inline(helper, statements).code).not.toContain('point(');
  });
});

test.each([
  ['a class', 'class Box { HINT scaled(n) { return n * 2; } } const box = new Box();'],
  ['a store', 'const box = Object.create(null);\n HINT box.scaled = function (n) { return n * 2; };'],
  ['a literal', 'const box = { HINT scaled: function (n) { return n * 2; } };'],
])('a method in %s can be marked not to be inlined', (_, definition) => {
  const inline = (hint) =>
    runPass(
      'inline',
      `(function () {
        ${definition.replace('HINT', hint)}
        return (n) => { let sum = 0; for (let i = 0; i < n; i++) sum += box.scaled(i); return sum; };
      })()`,
      '[[0], [3]]',
    );
  expect(inline('').applied).toContain('inline `scaled`');
  expect(inline('/* @__NOINLINE__ */').refused).toContain('inline `scaled`: it is marked @__NOINLINE__');
});
