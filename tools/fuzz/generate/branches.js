/** Productions for what splitting and redundancy elimination look for: facts and values that are lost at a merge. */
const { ARITHMETIC, flagTest, literal, variable } = require('./expressions');
const { jump, loop, tryStatement } = require('./statements');

const DOMAINS = [
  ['false', 'true'],
  ['false', 'true'],
  ['0', '1'],
  ['0', '1', '2', '3'],
  ['(-1)', '0', '1'],
  ["'a'", "'b'", "'c'"],
  ['null', '1', 'undefined'],
  ['0', '(-0)', 'NaN'],
  ["''", '0', "'0'", 'null'],
  ['1', "'1'", '1n'],
];

function declareFlag(s, r, details) {
  const table = r.chance(0.4) && s.find(['table']);
  const sentinel = r.chance(0.4) && s.find(['sentinel']);
  const domain = table
    ? table.keys.map((key) => table.name + key)
    : sentinel
      ? [sentinel.name, '1', "'a'"]
      : r.pick(DOMAINS);
  const flag = { kind: s.mutableKind(), domain, ...details };
  flag.name = s.declare('flag', flag);
  return {
    ...flag,
    declaration: `${flag.kind} ${flag.name} = ${domain[0]};`,
    set: () => `${flag.name} = ${r.pick(flag.domain.slice(1))};`,
  };
}

function useFlag(s, r, flag) {
  return r.oneOf(
    () => `if (${flagTest(s, r, 0, flag)}) ${s.block()} else ${s.block(1, 1)}`,
    () => `if (${flagTest(s, r, 0, flag)}) ${s.block()}`,
    () => `if (${flagTest(s, r, 0, flag)}) ${jump(s, r)}`,
    () => `log(${flagTest(s, r, 0, flag)} ? ${s.value(1)} : ${s.value(1)});`,
    () => `log(${flag.name} ${r.pick([...ARITHMETIC, '&&', '||', '??'])} ${literal(s, r)});`,
  );
}

function flagThenUse(s, r) {
  const flag = declareFlag(s, r);
  const setIn = (inner, exit = '') => `${inner.statements(0, 1)}\nif (${inner.test()}) { ${flag.set()} ${exit} }`;
  const setter = r.oneOf(
    () => `if (${s.test()}) { ${flag.set()} ${s.nested().statements(0, 1)} }`,
    () => `if (${s.test()}) ${flag.set()} else if (${s.test()}) ${flag.set()}`,
    () => `(${s.test()}) ${r.pick(['&&', '||'])} (${flag.set().slice(0, -1)});`,
    () => loop(s, r, (body) => setIn(body, r.pick(['break;', 'break;', 'continue;', '']))),
    () => tryStatement(s, r, (body) => setIn(body, 'risky();')),
    () => tryStatement(s, r, (body) => loop(body, r, (inner) => setIn(inner, 'break;'))),
    () =>
      `try { risky(); ${flag.set()} ${s.nested().statement()} } ${r.pick(['catch', 'catch', 'finally'])} { ${useFlag(s, r, flag)} ${flag.set()} }`,
  );
  return `${flag.declaration}\n${setter}\n${s.statements(0, 2)}\n${useFlag(s, r, flag)}`;
}

function flagRoundLoop(s, r) {
  const flag = declareFlag(s, r);
  const text = loop(
    s,
    r,
    (body) =>
      `${useFlag(body, r, flag)}\nif (${body.test()}) ${flag.set()} else ${flag.name} = ${r.pick(flag.domain)};`,
  );
  return `${flag.declaration}\n${text}`;
}

function dispatch(r, state, arms, mayFallThrough) {
  const ordered = r.chance(0.3) ? r.shuffled(arms) : arms;
  const lastIsDefault = (index) => index === arms.length - 1 && r.chance(0.3);
  if (r.chance(0.4)) {
    return ordered
      .map(([label, text], index) => `${lastIsDefault(index) ? '' : `if (${state} === ${label}) `}{\n${text}\n}`)
      .join(' else ');
  }
  const end = () => (mayFallThrough && r.chance(0.15) ? '' : ' break;');
  const clauses = ordered.map(
    ([label, text], index) => `${lastIsDefault(index) ? 'default' : `case ${label}`}: {\n${text}\n}${end()}`,
  );
  return `switch (${state}) {\n${clauses.join('\n')}\n}`;
}

/** Any state may lead to any other, so the threaded machine is often irreducible. */
function stateMachine(s, r) {
  const domain = r.pick([['0', '1', '2'], ['0', '1', '2', '3'], ["'a'", "'b'", "'c'"], undefined]);
  const state = declareFlag(s, r, domain && { domain });
  const go = () => `${state.name} = ${r.pick(state.domain)};`;
  const start = `${state.kind} ${state.name} = ${r.chance(0.3) ? `${s.test()} ? ${state.domain[1]} : ` : ''}${state.domain[0]};`;
  function arm(body) {
    const inner = body.nested();
    const condition = () => (r.chance(0.5) ? 'pick(2)' : inner.test());
    const work = r.chance(0.5) ? `log(${inner.atom()});` : inner.statement();
    return `${work}\n${r.oneOf(
      go,
      () => `if (${condition()}) ${go()}`,
      () => `if (${condition()}) ${go()} else ${go()}`,
      () => `if (${condition()}) { ${go()} ${jump(inner, r)} }`,
    )}`;
  }
  const writeBody = (body) =>
    `${dispatch(
      r,
      state.name,
      state.domain.map((label) => [label, arm(body)]),
      true,
    )}\n${body.statements(0, 1)}`;
  if (r.chance(0.4)) return `${start}\n${loop(s, r, writeBody)}`;
  const head = s.inLoop();
  const i = head.declare('counter');
  return `${start}\nfor (let ${i} = 0; ${i} < 7; ${i}++) {\n${writeBody(head.nested())}\n}`;
}

/** A `goto` program behind a dispatcher. Every jump backwards spends fuel. */
function flattenedFlow(s, r) {
  const size = r.between(3, 5);
  const label = s.uniqueName('L');
  const fuel = s.declare('counter');
  const next = s.declare('counter');
  const body = s.nested({ canBreak: false, canContinue: false });
  const arms = Array.from({ length: size }, (_, state) => {
    const inner = body.nested();
    const forward = () => r.between(state + 1, size);
    const work = r.chance(0.5) ? `log(${state}, ${inner.atom()});` : inner.statement();
    const successor = r.oneOf(
      forward,
      () => `${inner.test()} ? ${forward()} : ${forward()}`,
      () => `${fuel}-- > 0 ? ${r.between(0, state)} : ${forward()}`,
    );
    return [state, `${work}\n${next} = ${successor};`];
  });
  const byTest = r.chance(0.5);
  if (!byTest) arms.push([size, `break ${label};`]);
  return `let ${fuel} = 3, ${next} = 0;\n${label}: while (${byTest ? `${next} !== ${size}` : 'true'}) {\n${dispatch(r, next, arms, false)}\n}`;
}

function correlatedTests(s, r) {
  const condition = s.test(0);
  const again = r.pick([condition, condition, `!(${condition})`, `(${condition}) && (${s.test(0)})`]);
  return `if (${condition}) ${s.block(1, 1)}\n${s.statements(0, 2)}\nif (${again}) ${s.block(1, 1)} else ${s.block(1, 1)}`;
}

/** One test of a variable decides a different one, or only seems to. */
function impliedTests(s, r) {
  const name = variable(s, r);
  const ordering = () => `${name} ${r.pick(['<', '<=', '>', '>=', '===', '!==', '=='])} ${r.between(-1, 3)}`;
  const kinds = [name, `!${name}`, `${name} == null`, `${name} === undefined`, `${name} === 0`, `${name} !== ${name}`];
  const typed = () => `typeof ${name} === '${r.pick(['number', 'string', 'object', 'undefined'])}'`;
  const condition = () => r.oneOf(ordering, ordering, typed, () => r.pick(kinds));
  const observe = () =>
    `log(${r.pick([`1 / ${name}`, `${name} + 1`, name, `${name} | 0`, `${condition()}`, `${condition()}`])});`;
  const first = `if (${condition()}) { ${observe()} } else { ${observe()} }`;
  return `${first}\n${s.statements(0, 1)}\nif (${condition()}) ${observe()} else if (${condition()}) ${s.block(1, 1)}`;
}

function invariantTest(s, r) {
  const condition = s.test();
  return loop(
    s,
    r,
    (body) => `if (${condition}) ${body.block(1, 1)} else ${body.block(1, 1)}\n${body.statements(0, 1)}`,
  );
}

function sentinelChain(s, r) {
  const failed = s.find(['sentinel'])?.name;
  if (!failed) return undefined;
  const attempt = (name) =>
    `if (${s.test()}) ${name} = ${r.pick([s.value(1), "'a'", '[]'])}; else ${name} = ${failed};`;
  const [s0, s1, s2] = [0, 1, 2].map(() => s.declare('value', { kind: 'var' }));
  return `var ${s0}, ${s1}, ${s2};\n${attempt(s1)}
if (${s1} !== ${failed}) {\n${attempt(s2)}\n${s.nested().statements(0, 1)}
${s0} = ${s2} !== ${failed} ? [${s1}, ${s2}] : ${failed};\n} else ${s0} = ${failed};
if (${s0} === ${failed}) ${s.block(1, 1)} else log(${s0});`;
}

/** Two operands, often of a known type, and an expression over them. */
function redundantExpression(s, r) {
  const conversion = () => r.pick([`${s.atom()} | 0`, `${s.atom()} | 0`, `+${s.atom()}`, `'' + ${s.atom()}`, s.atom()]);
  const values = [conversion(), conversion()];
  const [a, b] = values.map(() => s.declare('value'));
  const operator = r.pick(['*', '*', ...ARITHMETIC]);
  const text = s.remember(
    'value',
    r.chance(0.25) ? `(${a} ${operator} ${b} ${r.pick(ARITHMETIC)} ${literal(s, r)})` : `(${a} ${operator} ${b})`,
  );
  const use = (inner) => {
    const sum = inner.findWritable(['value']).name;
    return r.pick([`log(${text});`, `${sum} += ${text};`, `${sum} = ${text};`, `log(${b} ${operator} ${a});`]);
  };
  return { a, b, operator, text, use, declaration: `let ${a} = ${values[0]}, ${b} = ${values[1]};` };
}

function partialRedundancy(s, r) {
  const { a, use, declaration } = redundantExpression(s, r);
  const maybe = () => `if (${s.test()}) ${use(s)}${r.chance(0.25) ? ` else ${a} = ${s.value(1)};` : ''}`;
  return `${declaration}\n${maybe()}\n${s.statements(0, 1)}\n${r.chance(0.5) ? maybe() : use(s)}`;
}

function invariantExpression(s, r) {
  const { a, use, declaration } = redundantExpression(s, r);
  const spoil = (body) => (r.chance(0.25) ? `if (${body.test()}) ${a}++;` : '');
  const text = loop(
    s,
    r,
    (body) => `${body.statements(0, 1)}\n${r.chance(0.5) ? `if (${body.test()}) ` : ''}${use(body)}\n${spoil(body)}`,
  );
  return `${declaration}\n${text}`;
}

function valueUnderTwoNames(s, r) {
  const { a, b, operator, declaration } = redundantExpression(s, r);
  const k = variable(s, r);
  const c = s.declare('value');
  const arm = (name) =>
    `{ log(${name} ${operator} ${k}); ${c} = ${name}${r.chance(0.2) ? ' + 1' : ''}; ${s.nested().statements(0, 1)} }`;
  return `${declaration}\nlet ${c};\nif (${s.test()}) ${arm(a)} else ${arm(b)}\nlog(${c} ${operator} ${k});`;
}

function deadOnOnePath(s, r) {
  const { a, b, text, declaration } = redundantExpression(s, r);
  const result = s.freshName();
  const other = `if (${s.test()}) ${s.block(1, 1)} else ${result} = ${a} * ${literal(s, r)};`;
  const between = r.pick(['', `${b}++;`, s.statement()]);
  return `${declaration}\nlet ${result} = ${text};\n${other}\n${between}\nif (${s.test()}) log(${result});`;
}

const statement = {
  flagThenUse: [9, flagThenUse],
  flagRoundLoop: [2.5, flagRoundLoop],
  stateMachine: [3.5, stateMachine],
  flattenedFlow: [1.5, flattenedFlow],
  correlatedTests: [2.5, correlatedTests],
  impliedTests: [2.5, impliedTests],
  invariantTest: [1.5, invariantTest],
  sentinelChain: [4, sentinelChain],
  partialRedundancy: [2.5, partialRedundancy],
  invariantExpression: [2.5, invariantExpression],
  valueUnderTwoNames: [1, valueUnderTwoNames],
  deadOnOnePath: [1.2, deadOnOnePath],
};

module.exports = { grammar: { statement } };
