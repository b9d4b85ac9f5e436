const { runPass } = require('../support/run-pass');

const LONG = Array(400).fill(1);
const training = [[{ pos: 0, last: 0, sum: 0 }, LONG, 400]];

/** The state is printed even after a throw, so a store that was lost or came late shows. */
const subjectOf = (loop) => `function (state, items, end) {
  const other = end === 5 ? state : { pos: 0 };
  try { ${loop} } catch (error) { return [error.name, state]; }
  return [state, other];
}`;

const STATES = [
  '({ pos: 0, last: 0, sum: 0 })',
  '({ pos: "1", last: 0, sum: "" })',
  '({ pos: 0n, last: 0, sum: 0n })',
  '({ pos: Symbol(), last: 0, sum: 0 })',
  '({ pos: { valueOf() { throw new RangeError(); } }, sum: 0 })',
  'null',
];
const LISTS = [
  '[1, 1, 1, 1, 1, 1]',
  '[1, 1, 1, 0, 1]',
  '[]',
  '[1, 1, 1n, 1]',
  '[1, 1, Symbol(), 1]',
  '[1, 1, null, 1]',
  'null',
];
const INPUTS = `[${STATES.flatMap((state) => LISTS.flatMap((list) => [0, 1, 4, 5].map((end) => `[${state}, ${list}, ${end}]`)))}]`;

const defer = (loop, options) =>
  runPass('stores', subjectOf(loop), INPUTS, { training, assume: 'all', rewrite: 'always', ...options });

describe('stores', () => {
  const scan = 'for (let at = 0; at < end && items[at] === 1; ) state.pos = ++at;';

  test('a field is stored on the first turn and when the loop is left', () => {
    const { applied, code } = defer(scan);
    expect(applied).toEqual(['store `pos` when the loop is left']);
    expect(code).toMatch(/state\.pos = .*\b(while|for)\b.*state\.pos = /);
  });

  test.each([
    ['a step of the field itself', 'while (state.pos < end && items[+state.pos] === 1) state.pos++;'],
    ['a key that is no identifier', 'for (let at = 0; at < end; at++) { state.pos = at; state["1-a"] = at; }'],
    ['two fields', 'for (let at = 0; at < end; at++) { state.pos = at; state.last = items[at]; }'],
    [
      'a call on a rare path',
      'for (let at = 0; at < end; at++) { if (items[at] !== 1) console.log(state); state.pos = at; }',
    ],
    [
      'a throw on a rare path',
      'for (let at = 0; at < end; at++) { state.pos = at; if (items[at] !== 1) throw new Error(); }',
    ],
  ])('handles %s', (_, loop) => expect(defer(loop).applied).toHaveLength(1));

  test.each([
    ['a call on every turn', 'for (let at = 0; at < end; at++) { state.pos = at; items.indexOf(at); }'],
    ['a sum that a later element can make throw', 'for (let at = 0; at < end; at++) state.sum += items[at];'],
    ['a load that a later element can make throw', 'for (let at = 0; at < end; at++) state.last = items[at].x;'],
    ['the field under another name', 'for (let at = 0; at < end; at++) { state.pos = at; items.seen = other.pos; }'],
    [
      'a key that may be the field',
      'for (let at = 0; at < end; at++) { state.pos = at; state.last = other[items.key]; }',
    ],
    ['a built-in accessor', 'for (let at = 0; at < end; at++) items.length = 400 - at;'],
  ])('leaves a loop with %s', (_, loop) => expect(defer(loop).applied).toEqual([]));

  test('a store that fails does so on the first turn', () => {
    const subject = `function (state, items, end) { 'use strict'; let at = 0;
      try { while (at < end) state.pos = ++at; } catch (error) { return [error.name, at]; } return state; }`;
    const inputs = '[[Object.freeze({ pos: 0 }), [], 5], [Object.freeze({ pos: 0 }), [], 0], [7, [], 5], [{}, [], 5]]';
    expect(runPass('stores', subject, inputs, { training, assume: 'all', rewrite: 'always' }).applied).toHaveLength(1);
  });

  test('needs `plainProperties`', () => expect(defer(scan, { assume: [] }).applied).toEqual([]));

  test('leaves a loop that seldom turns twice', () => {
    const short = Array(300).fill([{ pos: 0 }, [1, 0], 2]);
    expect(defer(scan, { training: short }).applied).toEqual([]);
  });

  test('a private field needs no assumption', () => {
    const subject = `(() => {
      class Cursor { #pos = 0; run(limit) { const end = limit | 0; for (let at = 0; at < end; at++) this.#pos = at; return this.#pos; } }
      const { run } = Cursor.prototype;
      return (end, isOwn) => run.call(isOwn ? new Cursor() : {}, end);
    })()`;
    const inputs = '[[0, true], [1, true], [9, true], [9, false]]';
    expect(runPass('stores', subject, inputs, { training: [[400, true]], rewrite: 'always' }).applied).toHaveLength(1);
  });
});
