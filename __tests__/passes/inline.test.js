const { runPass } = require('../support/run-pass');

test('a closure of each object is inlined for the object that made it, and not for others', () => {
  const { applied, refused } = runPass(
    'inline',
    `(function () {
      function vector(items) {
        const self = {};
        self.item = function (i) { return items[i]; };
        self.dot = function (other) {
          let sum = 0;
          for (let i = 0; i < items.length; i++) sum += self.item(i) * other.item(i);
          return sum;
        };
        return self;
      }
      const make = [vector];
      return (n) => make[n]([1, 2]).dot(make[n]([3, 4]));
    })()`,
    '[[0]]',
    { rewrite: 'always', passes: ['inline', 'inline-methods'] },
  );
  expect(applied).toEqual(['inline `item`']);
  expect(refused).toContainEqual(expect.stringContaining('`item`: each object has a closure of its own'));
});

describe('a name of the callee that the caller uses for something else', () => {
  const inline = (parameter, body) =>
    runPass(
      'inline',
      `(function () {
        let count = 0;
        const step = (by) => (count += by);
        return function (${parameter}) { ${body} };
      })()`,
      '[[0], [3]]',
      { rewrite: 'always' },
    );
  const loop = 'for (let i = 0; i < n; i++) count += step(i);';

  test.each([
    ['a `var`', `var count = 100; ${loop} return count;`],
    ["a block's `let`", `{ let count = n; ${loop} console.log(count); } return count;`],
    ['a catch parameter', `try { throw n; } catch (count) { ${loop} return count; }`],
  ])('is no obstacle if it is %s', (_, body) => {
    expect(inline('n', body).applied).toEqual(['inline `step`']);
  });

  test.each([
    ['a parameter', 'n, count = 5', `${loop} return count;`],
    ['captured', 'n', `let count = 1; ${loop} return [1].map(() => count);`],
  ])('is one if it is %s', (_, parameter, body) => {
    expect(inline(parameter, body).refused).toEqual(['inline `step`: `count` means something else at the call']);
  });
});

test('a method is inlined through a property that holds it, and the other methods still run', () => {
  const subject = `(function () {
    class Reader {
      constructor(wide) { this.at = 0; this.read = wide ? this.readWide : this.readNarrow; }
      readNarrow() { return this.at++; }
      readWide() { return (this.at += 2); }
      sum(count) { let sum = 0; for (let i = 0; i < count; i++) sum += this.read(); return sum; }
    }
    return (count, wide) => new Reader(wide).sum(count);
  })()`;
  const { code } = runPass('inline', subject, '[[5, false], [5, true]]', { training: [[5000, false]] });
  expect(code).toMatch(/this\.read\b.*== readNarrow\$method/);
});

describe('with no profile, a method that has one namesake', () => {
  const compile = (heritage) =>
    runPass(
      'inline',
      `(function () {
        class Counter {
          weigh(item) { return item + 1; }
          sum(items) { let sum = 0; for (let i = 0; i < items.length; i++) sum += this.weigh(items[i]); return sum; }
        }
        class Other ${heritage} { weigh(item) { return item * 2; } }
        return (items) => [new Counter().sum(items), new Other().sum?.(items)];
      })()`,
      '[[[1, 2, 3]]]',
    ).applied;

  test('is inlined if that is of an unrelated class', () => expect(compile('')).toContain('inline `weigh`'));
  test('is not if that overrides it', () => expect(compile('extends Counter')).not.toContain('inline `weigh`'));
});

describe('a method that each instance may hide', () => {
  const compile = (store, options) =>
    runPass(
      'inline',
      `(() => {
        class Counter {
          constructor(own) { this.n = 0; ${store} }
          weigh(x) { return x + 1; }
          sum(end) { for (let i = 0; i < end; i++) this.n += this.weigh(i); return this.n; }
        }
        return (end, own) => new Counter(own).sum(end);
      })()`,
      '[[5, true], [5, false]]',
      options,
    ).applied;

  test('is inlined if none does', () => expect(compile('')).toContain('inline `weigh`'));

  test('is not guessed if it may be given a closure', () =>
    expect(compile('this.weigh = own ? (x) => x : Counter.prototype.weigh;')).not.toContain('inline `weigh`'));

  test('is not guessed if it is bound, whatever the counts', () =>
    expect(compile('this.weigh = this.weigh.bind(this);', { training: [[5000]] })).not.toContain('inline `weigh`'));
});

describe('a function that a JIT would inline', () => {
  const steps = (count) => Array.from({ length: count }, (_, i) => `o.f${i} = o.g${i} + n;`).join(' ');
  const inline = (count) =>
    runPass(
      'inline',
      `(function () {
        const sum = (o) => o.a + o.b + o.c + o.d + o.e + o.f + o.g + o.h + o.i + o.j + o.k + o.l;
        globalThis.sum = sum;
        return function (o, n) { ${steps(count)} return sum(o); };
      })()`,
      '[[{}, 1]]',
      { training: 'for (let i = 0; i < 1000; i++) module.exports({}, i);' },
    );

  test('is not made too long for that by a small saving', () => {
    expect(inline(29).refused).toEqual(['inline `sum`: the function would become too long for a JIT to inline']);
  });

  test.each([5, 40])('may grow if its %i statements stay on one side of the limit', (count) => {
    expect(inline(count).applied).toEqual(['inline `sum`']);
  });
});

test('leaves no flag behind on the cold paths of a predicate', () => {
  const subject = `(() => {
    const isObject = (value) => {
      const type = typeof value;
      return type === 'function' || (type === 'object' && !!value);
    };
    return function (value) {
      if (!isObject(value)) return [];
      const keys = [];
      for (const key in value) keys.push(key);
      return keys;
    };
  })()`;
  const training = Array(200).fill([{ a: 1, b: 2 }]);
  const { code } = runPass('split', subject, '[[{ a: 1 }], [null], [1], [Math.max]]', { training });
  expect(code).not.toMatch(/isObject\(|= (true|false)/);
});
