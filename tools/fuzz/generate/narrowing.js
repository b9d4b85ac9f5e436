/** A production for what tests teach of a few values on one path, and must not be believed on another. */
const LITERALS = [
  '0',
  '(-0)',
  '1',
  '2',
  '(-1)',
  '1.5',
  'NaN',
  "''",
  "'a'",
  "'1'",
  'true',
  'false',
  'null',
  'undefined',
  '0n',
  '1n',
];
const TYPES = ['number', 'string', 'boolean', 'object', 'function', 'undefined', 'bigint'];

/** `outer` and `this` cannot change during a call, so the optimiser knows them by identity. It is run on every pair of values. */
function narrowedValues(s, r) {
  const literals = r.shuffled(LITERALS).slice(0, 4);
  const fixed = r.pick(['outer', 'outer', 'this']);
  const name = () => r.pick([fixed, fixed, 'x', 'x', 'y']);
  const operand = () => (r.chance(0.6) ? name() : r.pick(literals));
  const test = () =>
    r.weighted([
      [5, () => `${r.pick(['x', 'y'])} ${r.pick(['===', '!=='])} ${fixed}`],
      [3, () => `${name()} ${r.pick(['===', '!==', '==', '!=', '<', '>='])} ${operand()}`],
      [3, () => `typeof ${name()} ${r.pick(['===', '!=='])} '${r.pick(TYPES)}'`],
      [3, () => `${r.pick(['', '!'])}${name()}`],
    ])();
  let exits = 0;
  const statement = (depth) =>
    r.weighted([
      [depth * 3, () => `if (${test()}) { ${statement(depth - 1)} } else { ${statement(depth - 1)} }`],
      [3, () => `if (${test()}) return ${exits++};`],
      [2, () => `${r.pick(['x', 'y'])} = ${r.chance(0.9) ? operand() : '[]'};`],
    ])();
  const body = `${r.several(1, 2, () => statement(2)).join('\n')}\nreturn [${r.several(2, 3, test)}, ${name()}];`;
  const make = `(outer) => function (x, y) {\n'use strict';\n${body}\n}`;
  const values = s.uniqueName('values');
  return `const ${values} = [${literals}, {}, Object];
${values}.map(${make}).forEach((f, at) => log(${values}.flatMap((x) => f.call(${values}[at], x, ${r.pick(literals)}))));`;
}

module.exports = { grammar: { statement: { narrowedValues: [3, narrowedValues] } } };
