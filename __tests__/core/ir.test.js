const { addTemporary, constant, copy, jump, outerCell, outerRegister } = require('../../dist/ir/build');
const { printFunction } = require('../../dist/ir/print');
const { tidy } = require('../../dist/ir/tidy');
const { verify } = require('../../dist/ir/verify');
const { lower } = require('./support');

const blocksOf = (body) => printFunction(lower(body)).replaceAll(':\n  ', ': ').replaceAll('\n  ', '; ').split('\n');
const endingIn = (fn, op) => fn.blocks.find(({ terminator }) => terminator.op === op);
const calling = (fn) => fn.blocks.findLast(({ instructions }) => instructions.some(({ op }) => op === 'call'));

test('the printer shows short-circuit operators as edges', () => {
  expect(blocksOf('if (a && b.c) return -0; throw a + 1n;')).toEqual([
    'b0: if a -> true b1, false b3',
    'b1: t2 = load b["c"]; if t2 -> true b2, false b3',
    'b2: return -0',
    'b3: t3 = a + 1n; throw t3',
  ]);
});

test('the printer labels the edges of regions and switches', () => {
  const body = 'try { for (const k in a) switch (k) { case "x": b(k); } } catch { b(); }';
  expect(blocksOf(body)).toEqual([
    'b0: try -> b1, catch b6',
    'b1: each a -> b2',
    'b2: t2 = next -> item b3, done b5',
    'b3: k = t2; switch k -> "x" b4, default b2',
    'b4: call b(k); jump -> b2',
    'b5: leave -> b7',
    'b6: call b(); leave -> b7',
    'b7: return',
  ]);
});

describe('the verifier rejects a graph unless', () => {
  const BRANCH = 'if (a) b(1); return b;';
  const ITERATION = 'if (a) for (const x of a) b(x); return b;';
  const enterAt = (fn, block) => {
    fn.blocks[0].terminator.targets[1] = block;
    tidy(fn);
  };
  const prepend = (fn, instruction) => fn.blocks[0].instructions.unshift(instruction);

  test.each([
    ['the entry has no predecessors', BRANCH, (fn) => enterAt(fn, fn.blocks[0])],
    ['blocks are numbered in order', BRANCH, (fn) => (fn.blocks[0].id = 1)],
    ['a branch has the right number of targets', BRANCH, (fn) => fn.blocks[0].terminator.targets.pop()],
    ['each edge has a weight', BRANCH, (fn) => (fn.blocks[0].terminator.weights[0] = NaN)],
    ['edges stay within the function', BRANCH, (fn) => (calling(fn).terminator = jump(lower('').blocks[0]))],
    ['operations are not shared', BRANCH, (fn) => prepend(fn, calling(fn).instructions[0])],
    ['t belongs to this function', BRANCH, (fn) => prepend(fn, copy(addTemporary(lower('')), constant(1)))],
    ['the operand g is a register', BRANCH, (fn) => prepend(fn, copy(addTemporary(fn), outerCell(fn, 'g')))],
    ['outer registers are not assigned', BRANCH, (fn) => prepend(fn, copy(outerRegister(fn, 'this'), constant(1)))],
    ['every loop has one entry', 'if (a) while (b) b = b();', (fn) => enterAt(fn, calling(fn))],
    ['spans nest', 'a.m();', (fn) => fn.blocks[0].instructions.shift()],
    ['no edge enters the middle of a span', 'if (a) a.m(b ? 1 : 2);', (fn) => enterAt(fn, calling(fn))],
    ['no edge enters the middle of a region', 'if (a) try { b(); } catch {}', (fn) => enterAt(fn, calling(fn))],
    [
      'a `next` is alone in its block',
      ITERATION,
      (fn) => endingIn(fn, 'next').instructions.push(copy(addTemporary(fn), constant(1))),
    ],
  ])('%s', (rule, body, spoil) => {
    const fn = lower(body);
    verify(fn, 'lowering');
    spoil(fn);
    expect(() => verify(fn, 'the test')).toThrow(`after the test: ${rule}`);
  });
});
