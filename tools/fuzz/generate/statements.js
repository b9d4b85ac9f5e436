/** Productions for the language's own statements. Every loop is bounded by something that its body cannot write. */
const { argumentsFor, assignment, call, literal, member, target, update } = require('./expressions');

function jump(s, r) {
  const label = r.pick(s.labels);
  const choices = [
    [s.canBreak ? 3 : 0, () => 'break;'],
    [s.canContinue ? 3 : 0, () => 'continue;'],
    [label ? 5 : 0, () => `${label.isLoop && r.chance(0.5) ? 'continue' : 'break'} ${label.name};`],
    [s.fn.canReturn ? 1.5 : 0, () => (r.chance(0.15) ? 'return;' : `return ${s.value(1)};`)],
    [s.fn.inTry ? 2 : 0.3, () => `throw ${r.chance(0.2) ? s.object() : s.value(1)};`],
  ];
  return r.weighted(choices)();
}

function declaration(s, r) {
  const kind = r.pick(['let', 'let', 'const', 'var']);
  const initialiser = kind !== 'const' && r.chance(0.15) ? '' : ` = ${s.value()}`;
  const name = kind === 'var' ? s.freshName() : s.shadowingName();
  return `${kind} ${s.declare('value', { kind, name })}${initialiser};`;
}

function iterable(s, r) {
  const generator = s.find(['generator']);
  if (generator && r.chance(0.7)) return `${generator.name}(${argumentsFor(s, r, generator, 0)})`;
  return r.chance(0.5) ? s.list() : `items(${r.several(1, 3, () => s.atom()).join(', ')})`;
}

/** Returns a pattern and something to match it with. `bind` writes each of the pattern's targets. */
function pattern(s, r, bind) {
  const isArray = r.chance(0.5);
  const source = isArray ? iterable(s, r) : s.object();
  const defaults = [0, 1].map(() => (r.chance(0.35) ? ` = ${s.value(1)}` : ''));
  const key = r.pick(['y', 'y', 'z', `[${s.atom()} ? 'x' : 'y']`]);
  const [first, second] = defaults.map((fallback) => `${bind()}${fallback}`);
  const rest = r.chance(0.12) ? `, ...${bind()}` : '';
  if (isArray) return [`[${first}, ${r.chance(0.15) ? ', ' : ''}${second}${rest}]`, source];
  return [
    r.chance(0.1) ? `{ x: ${first}, next: { y: ${second} } = host }` : `{ x: ${first}, ${key}: ${second}${rest} }`,
    source,
  ];
}

const simpleStatement = {
  log: [6, (s, r) => `log(${r.several(1, 2, () => s.value()).join(', ')});`],
  assignment: [8, (s, r) => `${assignment(s, r, 2)};`],
  update: [2, (s, r) => `${update(s, r)};`],
  declaration: [4, declaration],
  store: [1.5, (s, r) => `${member(s, r, true)} = ${s.value(1)};`],
  call: [3, (s, r) => call(s, r, 1)?.concat(';')],
  unused: [1, (s) => `${s.value()};`],
  poke: [1, () => 'poke();'],
  guardedJump: [4, (s, r) => `if (${s.test()}) ${jump(s, r)}`],
  bareJump: [0.4, (s, r) => s.depth > s.fn.scope.depth && jump(s, r)],
  setFlag: [
    5,
    (s, r) => {
      const flag = s.findWritable(['flag']);
      if (!flag) return undefined;
      const choice = () => r.pick(flag.domain);
      const values = [choice(), choice(), choice(), `${s.test()} ? ${choice()} : ${choice()}`, `!${flag.name}`];
      return `${flag.name} = ${r.pick(values)};`;
    },
  ],
  copy: [1.5, (s) => s.findWritable(['value'])?.name.concat(` = ${s.find(['value', 'counter']).name};`)],
  reference: [
    2,
    (s, r) => {
      const type = r.pick(['object', 'object', 'list']);
      const value = type === 'object' ? s.object() : s.list();
      const existing = r.chance(0.4) && s.findWritable([type]);
      const kind = r.pick(['const', 'let', 'var']);
      return existing ? `${existing.name} = ${value};` : `${kind} ${s.declare(type, { kind })} = ${value};`;
    },
  ],
  destructuringDeclaration: [
    1.2,
    (s, r) => {
      const kind = r.pick(['const', 'let', 'var']);
      const [left, right] = pattern(s, r, () => s.declare('value', { kind }));
      return `${kind} ${left} = ${right};`;
    },
  ],
  destructuringAssignment: [0.8, (s, r) => `(${pattern(s, r, () => target(s, r)).join(' = ')});`],
  swap: [
    0.6,
    (s, r) => {
      const [a, b] = [target(s, r), target(s, r)];
      return r.chance(0.5) ? `[${a}, ${b}] = [${b}, ${a}];` : `{ const held = ${a}; ${a} = ${b}; ${b} = held; }`;
    },
  ],
  storeToConstant: [0.1, (s) => s.find(['value'], ({ kind }) => kind === 'const')?.name.concat(` = ${s.value(1)};`)],
  escape: [0.6, (s, r) => `${r.pick(['log', 'leak'])}(${s.object()});`],
};

/** Writes a loop of any form around what `writeBody` writes in the scope that it is given. */
function loop(s, r, writeBody) {
  const label = r.chance(0.35) ? s.uniqueName('L') : undefined;
  const head = s.inLoop(label);
  const labelled = label ? `${label}: ` : '';
  const body = (prefix = '') => `{\n${prefix}${writeBody(head.nested())}\n}`;
  const bound = () => r.pick(['2', '3', '4', `(${s.atom()} & 3)`, `${s.find(['list'])?.name ?? "'abc'"}.length`]);
  const outerCounter = () => s.declare('counter', { kind: s.mutableKind() });
  const declared = (name, start) =>
    `${s.visible().find((binding) => binding.name === name).kind} ${name} = ${start};\n`;
  const also = () => (r.chance(0.15) ? ` && (${head.test()})` : '');

  function counted() {
    const [kind, limit] = [s.mutableKind(), bound()];
    const extra = r.chance(0.12) ? `, ${assignment(s, r, 1)}` : '';
    const i = head.declare('counter', { kind });
    const step = r.pick([`${i}++`, `${i}++`, `++${i}`, `${i} += 1`, `${i} += 2`]);
    if (r.chance(0.12)) return `${labelled}for (${kind} ${i} = ${limit}; ${i} > 0; ${i}--${extra}) ${body()}`;
    return `${labelled}for (${kind} ${i} = ${r.pick([0, 0, 1])}; ${i} < ${limit}${also()}; ${step}${extra}) ${body()}`;
  }
  function over(keyword, subject) {
    if (r.chance(0.12)) return `${labelled}${keyword[0]} (${target(s, r)} ${keyword[1]} ${subject}) ${body()}`;
    const kind = r.pick(['const', 'const', 'let', 'var']);
    return `${labelled}${keyword[0]} (${kind} ${head.declare('value', { kind })} ${keyword[1]} ${subject}) ${body()}`;
  }
  function withCounter(write) {
    // Not a list's length: this counter is ahead in the body, where a store could keep lengthening the list.
    const limit = r.pick(['2', '3', `(${s.atom()} & 3)`]);
    const i = outerCounter();
    return declared(i, 0) + labelled + write(i, limit);
  }
  function overPairs() {
    const subject = `items({ x: ${s.atom()} }, { x: ${s.atom()}, y: 1 })`;
    const fallback = s.value(1);
    return `${labelled}for (let { x: ${head.declare('value')}, y: ${head.declare('value')} = ${fallback} } of ${subject}) ${body()}`;
  }
  return r.weighted([
    [8, counted],
    [1.5, () => withCounter((i, limit) => `while (${i}++ < ${limit}${also()}) ${body()}`)],
    [1.5, () => withCounter((i, limit) => `do ${body()} while (++${i} < ${limit}${also()});`)],
    [
      1.5,
      () =>
        withCounter(
          (i, limit) => `${r.pick(['for (;;)', 'while (true)'])} ${body(`if (${i}++ >= ${limit}) break;\n`)}`,
        ),
    ],
    [0.7, () => `${labelled}while (more()${also()}) ${body()}`],
    [0.5, () => `${labelled}do ${body()} while (false);`],
    [3, () => over([s.fn.async && r.chance(0.5) ? 'for await' : 'for', 'of'], iterable(s, r))],
    [1, () => over(['for', 'in'], s.object())],
    [0.5, overPairs],
  ])();
}

/** Writes a `try` of any form whose block is what `writeBody` writes. */
function tryStatement(s, r, writeBody) {
  const wasInTry = s.fn.inTry;
  s.fn.inTry = true;
  // A declaration gets a block of its own, since the body may use the same name.
  const apart = (statement) => (/^(let|const) /.test(statement) ? `{ ${statement} }` : statement);
  const mayThrow = r.chance(0.5) ? `\nrisky();\n${apart(s.nested().simpleStatement())}` : '';
  let text = `try {\n${writeBody(s.nested())}${mayThrow}\n}`;
  s.fn.inTry = wasInTry;
  const form = r.pick(['catch', 'catch', 'finally', 'both']);
  if (form !== 'finally') {
    const handler = s.nested();
    const error = r.chance(0.75) && handler.declare('value', { name: handler.shadowingName() });
    text += ` catch ${error ? `(${error}) ` : ''}{\nlog(${error || "'caught'"}, ${s.atom()});\n${handler.statements(0, 2)}\n}`;
  }
  if (form !== 'catch') {
    const finaliser = s.nested();
    text += ` finally {\n${finaliser.statements()}${r.chance(0.15) ? `\n${jump(finaliser, r)}` : ''}\n}`;
  }
  return text;
}

function switchStatement(s, r) {
  const flag = r.chance(0.4) && s.find(['flag']);
  const subject = flag ? flag.name : r.pick([s.value(1), `${s.atom()} & 3`]);
  // The clauses share one scope, so a later one can meet an earlier one's `let` in its dead zone.
  const shared = s.nested({ canBreak: true });
  const label = () => (flag ? r.pick(flag.domain) : r.chance(0.25) ? s.value(1) : literal(s, r));
  const heads = r.several(1, 4, () => `case ${label()}:`);
  if (r.chance(0.6)) heads.splice(r.between(0, heads.length), 0, 'default:');
  const clause = () => (r.chance(0.15) ? '' : r.chance(0.5) ? shared.statements(1, 1) : shared.block(1, 1));
  return `switch (${subject}) {\n${heads.map((head) => `${head} ${clause()}${r.chance(0.6) ? '\nbreak;' : ''}`).join('\n')}\n}`;
}

function labelledBlock(s) {
  const name = s.uniqueName('L');
  const inner = s.nested({ labels: [...s.labels, { name, isLoop: false }] });
  return `${name}: {\n${inner.statements()}\nif (${inner.test()}) break ${name};\n${inner.statements()}\n}`;
}

function deadZone(s, r) {
  const inner = s.nested();
  const name = inner.freshName();
  const early = r.pick([`log(${name});`, `${name};`, `${name} = ${s.value(1)};`, `log(typeof ${name});`, 'peek();']);
  const before = `const peek = () => log(${name});\nif (${s.test()}) ${early}`;
  const kind = r.pick(['let', 'const']);
  const initialiser = kind === 'let' && r.chance(0.3) ? '' : ` = ${s.value(1)}`;
  inner.declare('value', { kind, name });
  const text = `${early === 'peek();' ? before : before.split('\n').slice(1).join('\n')}\n${kind} ${name}${initialiser};`;
  return `try {\n${text}\n${inner.statements()}\nlog(${name});\n} catch (error) { log(error); }`;
}

const statement = {
  if: [5, (s, r) => `if (${s.test()}) ${s.block()}${r.chance(0.5) ? ` else ${s.block()}` : ''}`],
  ifChain: [1, (s, r) => r.several(2, 3, () => `if (${s.test()}) ${s.block(1, 1)}`).join(' else ')],
  loop: [6, (s, r) => loop(s, r, (body) => body.statements(1, 3))],
  nestedLoops: [
    1.5,
    (s, r) =>
      loop(
        s,
        r,
        (outer) =>
          `${loop(outer, r, (inner) => `${inner.statements()}\nif (${inner.test()}) ${jump(inner, r)}`)}\n${outer.statement()}`,
      ),
  ],
  try: [4, (s, r) => tryStatement(s, r, (body) => body.statements(1, 3))],
  tryInLoop: [
    1.5,
    (s, r) =>
      loop(s, r, (body) =>
        tryStatement(body, r, (inner) => `${inner.statement()}\nif (${inner.test()}) ${jump(inner, r)}`),
      ),
  ],
  switch: [2.5, switchStatement],
  labelledBlock: [1.5, labelledBlock],
  block: [0.5, (s) => s.block(2, 3)],
  deadZone: [0.8, deadZone],
};

module.exports = { grammar: { simpleStatement, statement }, jump, loop, tryStatement };
