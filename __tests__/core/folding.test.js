const { compare, repeat } = require('./support');

const OPERANDS = [
  ...['0', '-0', '-1.5', '33', '2147483648', '0 / 0', '-1 / 0'],
  ...['0n', '-3n'],
  ...['""', '"10"'],
  ...['true', 'null', 'void 0'],
];
const BINARY = '+ - * / % ** & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ');
const UNARY = ['-x', '+x', '~x', '!x', 'typeof x', 'x++', '--x', '`${x}`'];

/** Each result is printed in an array, which shows -0, BigInts and strings for what they are. */
const program = (bodies) => `
  for (const f of [${repeat(bodies.length, (i) => `() => { ${bodies[i]} }`, ',\n')}]) {
    try { console.log([f()]); } catch (error) { console.log(error.name); }
  }`;

const throws = (body) => {
  try {
    return void new Function(body)();
  } catch {
    return true;
  }
};

/** All that complete share one function, which is much quicker to compile than one for each. */
function fold(bodies) {
  const completing = bodies.filter((body) => !throws(body));
  const together = completing.map((body) => `{ ${body.replace(/return (.*);/, 'console.log([$1]);')} }`).join('\n');
  compare(program(bodies.filter(throws).concat('')), { rewrite: 'always' });
  return compare(`(() => { ${together} })();`, { rewrite: 'always' }).code;
}

test.each(BINARY)('x %s y gives what the engine does', (operator) => {
  const code = fold(OPERANDS.flatMap((x) => OPERANDS.map((y) => `let x = ${x}, y = ${y}; return x ${operator} y;`)));
  const results = code.match(/log\(\[.*\]\)/g);
  // `/` also spells NaN and Infinity, and `**` is folded only where all engines agree.
  if (operator === '/' || operator === '**') expect(code).toContain(operator === '/' ? '[-22]' : '[-0]');
  else expect(results.filter((result) => result.includes(` ${operator} `)).length).toBeLessThan(results.length / 10);
});

test.each(UNARY)('%s gives what the engine does', (expression) => {
  const code = fold(OPERANDS.map((x) => `let x = ${x}; return ${expression}, [${expression}, x];`));
  expect(code).not.toContain('typeof');
});

test('a power that engines round differently is left to the engine', () => {
  expect(fold(['let x = 1.1, y = 33; return x ** y;'])).toContain('1.1 ** 33');
});

test('NaN, Infinity and undefined are written so that no local name can hide them', () => {
  const source = `function f(NaN, Infinity, undefined) { let zero = 0, none; return [zero / zero, 1 / zero, none]; }
    console.log(f(1, 2, 3));`;
  expect(compare(source, { rewrite: 'always' }).code).not.toContain('zero');
});
