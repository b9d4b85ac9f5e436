/**
 * Productions for the order of evaluation. The writer nests temporaries back into expressions and the inliner
 * takes expressions apart: either can move a read past a write, or one effect past another.
 */
const { ARITHMETIC, call, literal, member, target } = require('./expressions');
const { loop } = require('./statements');

/** Returns a function that writes operands, each of which reads or changes one place, or has a visible effect. */
function clashingOperands(s, r, place = target(s, r)) {
  return () =>
    r.weighted([
      [5, () => place],
      [2, () => `(${place} = ${s.atom()})`],
      [1, () => `(${place} += ${literal(s, r)})`],
      [2, () => r.pick([`(${place}++)`, `(--${place})`])],
      [2, () => `log(${r.pick([place, literal(s, r)])})`],
      [1, () => 'poke()'],
      [1, () => member(s, r)],
      [1, () => s.atom()],
      [2, () => call(s, r, 0) ?? 'pick(3)'],
      [1, () => `(${s.test(0)} ${r.pick(['&&', '||'])} (${place} = ${literal(s, r)}))`],
      [1, () => `(${s.test(0)} ? ${place}++ : ${s.atom()})`],
      [0.7, () => `(() => ${place} = ${literal(s, r)})()`],
      [s.fn.generator ? 2 : 0, () => `(yield ${place})`],
      [s.fn.async ? 2 : 0, () => `(await ${place})`],
    ])();
}

/** Puts two operands into one expression. Some forms evaluate the second one only now and then. */
function combine(s, r, a, b) {
  return r.weighted([
    [6, () => `(${a} ${r.pick(ARITHMETIC)} ${b})`],
    [2, () => `(${a} ${r.pick(['<', '>', '<=', '>=', '===', '=='])} ${b})`],
    [2, () => `(${a} ${r.pick(['&&', '||', '??'])} ${b})`],
    [1, () => `(${a} ? ${b} : ${s.atom()})`],
    [2, () => `${r.pick(['log', 'host.method', 'host.absent?.', 'new host.Box'])}(${a}, ${b})`],
    [1, () => r.pick([`[${a}, ${b}]`, `[${a}, ...items(1), ${b}]`, `[...items(${a}), ${b}]`])],
    [1, () => r.pick([`({ x: ${a}, y: ${b} })`, `({ [${a}]: ${b} })`, `({ ...watched(), x: ${a}, y: ${b} })`])],
    [1, () => `\`\${${a}}:\${${b}}\``],
    [1, () => `((${a}, ${s.find(['object'])?.name ?? 'host'}).x ${r.pick(['=', '+=', '||='])} ${b})`],
    [1, () => `(${s.find(['list'])?.name ?? 'host'}[${a} & 3] ${r.pick(['=', '+='])} ${b})`],
    [1.5, () => `(${target(s, r)} ${r.pick(['+=', '-=', '*='])} (${a}, ${b}))`],
    [
      3,
      () =>
        `${s.find(['function'], ({ parameters }) => parameters.every((type) => type === 'value'))?.name ?? 'log'}(${a}, ${b})`,
    ],
  ])();
}

function clash(s, r) {
  const operand = clashingOperands(s, r);
  const pair = () => combine(s, r, operand(), operand());
  return r.oneOf(
    pair,
    pair,
    () => combine(s, r, pair(), operand()),
    () => combine(s, r, operand(), pair()),
  );
}

/** Temporaries that are used once, in another order than they were computed in or after something else. */
function temporaries(s, r) {
  const place = target(s, r);
  const operand = clashingOperands(s, r, place);
  const compute = () => (r.chance(0.6) ? operand() : combine(s, r, operand(), operand()));
  const names = r.several(1, 2, () => s.freshName());
  const kind = r.pick(['const', 'let', 'var']);
  const definitions = names.map((name) => `${kind} ${name} = ${compute()};`);
  if (r.chance(0.3)) definitions.push(`${operand()};`);
  const use = combine(s, r, ...r.shuffled([names[0], names[1] ?? operand()]));
  const consumer = r.pick([
    `log(${use});`,
    `log(${use});`,
    `${place} = ${use};`,
    `if (${use}) log(${place});`,
    `if (${s.test(0)}) log(${use});`,
    `try { log(${use}); } catch { log('caught'); }`,
    `while (more()) log(${use});`,
  ]);
  return `${definitions.join('\n')}\n${consumer}\nlog(${place});`;
}

/** Spellings that are nearly, but not quite, `+=` and `++`. */
function nearlyCompound(s, r) {
  const place = target(s, r);
  const operand = clashingOperands(s, r, place);
  const old = s.freshName();
  const change = r.pick([
    `${place} = ${place} + 1;`,
    `${place} = ${place} - 1;`,
    `${place} = 1 + ${place};`,
    `${place} = +${old} + 1;`,
    `${place} = ${old} ${r.pick(ARITHMETIC)} ${operand()};`,
    `${place} = ${place} ${r.pick(['||', '&&', '??'])} ${operand()};`,
    `${place} += 1;`,
    `${place}++;`,
  ]);
  return `const ${old} = ${place};\n${change}\nlog(${old}, ${place});`;
}

/** A helper that changes the variables which its caller's operands read, called among those operands. */
function meddlingHelper(s, r) {
  const place = s.findWritable(['value'])?.name;
  if (!place) return undefined;
  const inner = s.inFunction({ arrow: true });
  const [a, b] = [inner.declare('value'), inner.declare('value')];
  const inside = clashingOperands(inner, r, r.chance(0.8) ? place : a);
  const result = combine(inner, r, ...r.shuffled([a, r.chance(0.5) ? b : inside()]));
  const body = r.pick([result, `(${inside()}, ${result})`, `{ if (${inside()}) return ${b}; return ${result}; }`]);
  const name = s.uniqueName('fn');
  const operand = clashingOperands(s, r, place);
  const use = combine(s, r, ...r.shuffled([operand(), `${name}(${operand()}, ${operand()})`]));
  return `const ${name} = (${a}, ${b}) => ${body};\nlog(${use}, ${place});`;
}

/** A helper that is one access to its parameters, whose arguments change the property that it works on. */
function accessingHelper(s, r) {
  const [name, box] = [s.uniqueName('fn'), s.uniqueName('box')];
  const place = r.pick(['o.x', 'o[k]']);
  const access = r.pick([
    `${place} ${r.pick(['+=', '*=', '=', '||=', '&&='])} v`,
    `${place} = ${r.shuffled([place, 'v']).join(' - ')}`,
    r.shuffled([`${place}++`, 'v']).join(' + '),
    r.shuffled([`delete ${place}`, 'v']).join(', '),
    `o?.[k] + v`,
  ]);
  const operand = clashingOperands(s, r, `${box}.x`);
  const passing = (value) => r.pick([value, `log(${value})`, `(${operand()}, ${value})`]);
  return `const ${name} = (o, k, v) => ${r.pick([`(${access})`, `{ ${access}; }`])}, ${box} = log({ x: 5 });
log(${name}(${passing(box)}, ${passing("'x'")}, ${operand()}), ${box});`;
}

/** A helper that assigns or repeats its parameter, called in a loop with an argument that can be computed outside. */
function invariantArgument(s, r) {
  const [name, number, box] = ['fn', 'number', 'box'].map((stem) => s.uniqueName(stem));
  const body = r.pick([
    'n++; return n * n;',
    `return n += ${r.pick(['m', `(m = ${number} * 2) * m`])};`,
    'while (n > 1) n >>= 1; return n + m;',
    'n = [n]; if (m) throw n; return n;',
    'return (n ?? null) === null ? undefined : n.toFixed?.(n & 3);',
    'delete n.z; return n -= /*#__PURE__*/ n * m;',
  ]);
  const argument = (inner) => r.pick([`${number} * 2`, `${box}.x`, `${box}.y[0]`, inner.atom()]);
  const use = (inner) => `log(${name}(${argument(inner)}, ${argument(inner)}), ${argument(inner)});`;
  const turn = (inner) =>
    r.pick([
      use(inner),
      use(inner),
      `try { ${use(inner)} break; } catch { log(0); }`,
      `try { ${use(inner)} } finally { ${use(inner)} }`,
    ]);
  return `const ${name} = (n, m) => { ${body} }, ${number} = pick(9) | 0, ${box} = { x: pick(9), y: [${number} + 1] };
${loop(s, r, turn)}`;
}

module.exports = {
  grammar: {
    value: { clash: [4, clash] },
    simpleStatement: { clash: [3, (s, r) => `log(${clash(s, r)});`] },
    statement: {
      temporaries: [6, temporaries],
      nearlyCompound: [1.5, nearlyCompound],
      meddlingHelper: [3, meddlingHelper],
      accessingHelper: [2, accessingHelper],
      invariantArgument: [2, invariantArgument],
    },
  },
};
