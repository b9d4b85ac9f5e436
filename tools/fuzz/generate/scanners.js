/** Productions for what tight loops are made of: character tests, known counts, cursors and state in a field. */
const { literal, member } = require('./expressions');
const { jump } = require('./statements');

const CODES = [0, 9, 10, 32, 34, 47, 48, 57, 58, 65, 90, 91, 96, 97, 98, 110, 121, 122, 123, 124, 128];
const TEXTS = ['`az{ n\\n', 'b"9:Zy|', 'a', '', 'n\\0 z\\u0100'];

const act = (s, r) => r.pick([`log(${r.between(0, 9)});`, s.simpleStatement(), jump(s, r), '']);

/** Something with `charAt` and `charCodeAt`. One that is not a string gives results that no string would. */
function text(s, r) {
  if (s.assuming || r.chance(0.6)) return r.chance(0.9) ? `'${r.pick(TEXTS)}'` : s.atom();
  const code = () => r.pick(['96.5', '97.5', '122.5', 'NaN', "'a'", "'98'", '98n', 'noisy(98)', r.pick(CODES)]);
  const character = () => r.pick(["'az'", "'za'", "'`a'", "'Za'", "'9a'", "'n'", "noisy('n')", 'log(at)']);
  return `{ charAt: (at) => [${r.several(4, 4, character)}][at & 3], charCodeAt: (at) => [${r.several(4, 4, code)}][at & 3] }`;
}

function overText(s, r, method, writeTests) {
  const [source, c] = [s.uniqueName('text'), s.uniqueName('c')];
  const head = s.inLoop();
  const i = head.declare('counter');
  const read = `let ${c} = ${source}.${method}(${i});`;
  return `const ${source} = ${text(s, r)};
for (let ${i} = 0; ${i} < 7; ${i}++) {\n${read}\n${writeTests(head.nested(), c)}\n}`;
}

/** `spell` writes a code as the kind of value that `method` gives. */
function rangeTests(s, r, method, spell) {
  return overText(s, r, method, (body, c) => {
    const comparison = () => {
      const [operator, code] = [r.pick(['===', '===', '===', '==', '<', '<=', '>', '>=']), spell(r.pick(CODES))];
      return r.chance(0.15) ? `${code} ${operator} ${c}` : `${c} ${operator} ${code}`;
    };
    const other = () => `${c} === ${spell(r.pick(CODES.filter((code) => code < 97 || code > 122)))}`;
    const cases = () => r.shuffled(CODES).slice(0, r.between(3, 14));
    const step = () =>
      r.weighted([
        [5, () => `if (${r.several(3, 7, other).join(' || ')}) { ${act(body.nested(), r)} }`],
        [3, () => `if (${comparison()} ${r.pick(['&&', '||'])} ${comparison()}) { ${act(body.nested(), r)} }`],
        [
          2,
          () =>
            `switch (${c}) { ${cases()
              .map((code) => `case ${spell(code)}: log(${code});`)
              .join(' ')} }`,
        ],
        [
          1,
          () =>
            `if (${body.test()}) ${c} = ${r.pick([spell(r.pick(CODES)), `${c} - 32`, `${c} + ${c}`, body.atom()])};`,
        ],
        [1, () => `log(${comparison()});`],
        [1, () => body.statement()],
      ])();
    return r.several(2, 4, step).join('\n');
  });
}

const codeTests = (s, r) => rangeTests(s, r, 'charCodeAt', String);

function stringTests(s, r) {
  if (!s.assuming) return undefined;
  const nearMiss = (text) => r.pick(["''", 'undefined', JSON.stringify(`${text}a`), text.charCodeAt(0)]);
  return rangeTests(s, r, 'charAt', (code) => {
    const text = String.fromCharCode(code);
    return r.chance(0.08) ? nearMiss(text) : JSON.stringify(text);
  });
}

function characterTests(s, r) {
  return overText(s, r, 'charAt', (body, c) => {
    const character = () => r.pick(["'a'", "'z'", "' '", "'9'", "'\\n'", "'\\0'", r.pick(["''", "'az'", '97', "'n'"])]);
    const step = () =>
      r.weighted([
        [8, () => `if (${c} ${r.pick(['===', '!==', '=='])} ${character()}) { ${act(body.nested(), r)} }`],
        [
          2,
          () => `switch (${c}) { case ${character()}: log(1); case ${character()}: log(2); break; default: log(3); }`,
        ],
        [1, () => r.pick([`log(${c});`, `if (!${c}) break;`, `if (${body.test()}) ${c} = 'a';`, `later(() => ${c});`])],
      ])();
    return r.several(1, 3, step).join('\n');
  });
}

/** A loop with a known number of turns and no call, unless a near miss upsets the count. */
function countedLoop(s, r) {
  const [sum, out] = [s.declare('value'), s.uniqueName('out')];
  const head = s.inLoop();
  const kind = s.mutableKind();
  const i = head.declare('counter', { kind });
  const turns = r.pick([1, 2, 3, 4, 6, 8, 9, 12]);
  const [start, test, step] = r.pick([
    [0, `${i} < ${turns}`, `${i}++`],
    [0, `${i} < ${2 * turns - 1}`, `${i} += 2`],
    [turns, `${i} !== 0`, `${i} -= 1`],
    [-1, `!(${i} >= ${turns})`, `${i} = ${i} + 1`],
    [0.5, `${i} <= ${turns / 2}`, `${i} += 0.5`],
    [`(${s.atom()} ? 0 : 1)`, `${i} < ${turns}`, `++${i}`],
  ]);
  const cursor = s.uniqueName('at');
  const work = () =>
    r.pick([
      `${sum} += ${i} * 2;`,
      `${out}[${cursor}++] = 1 + ${i};`,
      `${out}[${cursor}++] = ${out}[${r.pick([cursor, `${cursor}--`, i])}] + ${member(head, r)};`,
      `${sum} = ${out}[${cursor}--] ?? ${cursor};`,
      `${out}[${i}] = ((old, odd) => (odd ? ${r.pick([0, 'old'])} : old * old))(${cursor}++, ${i} & 1);`,
      `if (${i} ${r.pick(['===', '<', '&'])} 2) ${r.pick(['continue', 'break', `${sum}++`])};`,
      `if (!(${sum} - ${i} < ${r.between(0, 5)})) ${out}[0] = ${i};`,
      `try { ${out}[${cursor}++] = ${member(head, r)}.x.x; } catch { ${sum} += ${cursor}; }`,
      step.includes('+') ? `if (${sum} & 1) ${i}++;` : '',
      `${out}[${i}] ${r.pick(['+=', '|='])} ${r.pick([sum, `${out}[${i}]`, `(${out}[${i}] = 3)`])};`,
    ]);
  return `let ${sum} = ${r.pick([0, 1, literal(s, r)])}, ${cursor} = 0;\nconst ${out} = [];
for (${kind} ${i} = ${start}; ${test}; ${step}) {\n${r.several(1, 3, work).join('\n')}\n}\nlog(${sum}, ${cursor}, ${out});`;
}

/** A `switch` over names that are not constants, on state that some cases leave alone. */
function lookedUpStates(s, r) {
  const [states, machine] = [s.uniqueName('states'), s.uniqueName('machine')];
  const names = [...'ABCDE'];
  const inClosure = r.chance(0.4);
  const nameOf = (name) => (inClosure ? `${states}${name}` : `${states}.${name}`);
  const subject = inClosure || r.chance(0.3) ? machine : `${machine}.x`;
  const tables = inClosure
    ? `let ${names.map((name, at) => `${nameOf(name)} = ${at}`)};\nhook(() => ${names.map(nameOf).join(' = ')}++);`
    : `const ${states} = { ${names.map((name, at) => `${name}: ${at}`)} };\nleak(${states});`;
  const start = r.between(2, 4);
  const head = s.inLoop();
  const i = head.declare('counter');
  const sum = s.uniqueName('sum');
  const work = () =>
    r.weighted([
      [4, () => `${sum} += ${r.between(1, 9)};`],
      [2, () => `if (${i} === ${r.between(1, 4)}) ${subject} = ${nameOf(r.pick(names))};`],
      [1, () => `if (${i} === 2) ${nameOf(r.pick(names))} = ${r.between(2, 4)};`],
      [1, () => `if (${i} === 3) ${r.pick(['poke();', 'continue;', `${member(head, r, true)} = 3;`])}`],
      [0.5, () => `{ ${head.nested().statement()} }`],
    ])();
  const cases = names.map((name) => `case ${nameOf(name)}: ${work()} ${work()} ${r.chance(0.85) ? 'break;' : ''}`);
  return `${tables}\nlet ${sum} = 0, ${machine} = ${subject === machine ? `pick(1) + ${start}` : `log({ x: ${start} })`};
for (let ${i} = 0; ${i} < 7; ${i}++) {\nswitch (${subject}) {\n${cases.join('\n')}\n}\n}\nlog(${sum}, ${subject});`;
}

const nestedLiteral = (s, r) =>
  r.pick([`[[${s.atom()}], { x: [] }]`, `({ x: { y: ${s.atom()} }, y: [...[[1]]], z: { ...{ x: {} } } })`]);

module.exports = {
  grammar: {
    statement: {
      codeTests: [2, codeTests],
      stringTests: [4, stringTests],
      characterTests: [0.8, characterTests],
      countedLoop: [2, countedLoop],
      lookedUpStates: [1.5, lookedUpStates],
    },
    simpleStatement: { nestedLiteral: [0.5, (s, r) => `log(${nestedLiteral(s, r)});`] },
  },
};
