const { runPass } = require('../support/run-pass');

const TEXTS = `[[''], ['plain words'], ['a:b #c\\n'], ['\`az{|\\0'], ['\\u0100\\ud83d\\ude00']]`;
const PROSE = [['the quick brown fox jumps over lazy dogs'.repeat(50)]];

describe('letters', () => {
  const subject = `function (text) {
    let marks = 0, end = 0;
    for (let i = 0; i < text.length; i++) {
      const c = text.charCodeAt(i);
      if (c === 0 || c === 10 || c === 13) marks += 100;
      if (c === 35 || c === 58 || c === 44 || c === 91) marks++;
      if (c !== 9 && c !== 32) end = i;
    }
    return [marks, end];
  }`;
  const impostor = `{ length: 9, charCodeAt: (at) => [90.5, 91, NaN, '97', 97n, spy(97), null, -0, Infinity][at] }`;
  const inputs = `[...${TEXTS}, [${impostor}]]`;

  test.each([
    ['with a profile', { training: PROSE }],
    ['without one', {}],
  ])('tests for a range first, and for the type of an unknown code, %s', (_, options) => {
    const { code, applied } = runPass('letters', subject, inputs, options);
    expect(applied).toHaveLength(1);
    expect(code).toMatch(/typeof c [!=]== "number".*c (>=|<) 92/);
  });

  test('needs no type test on a code that is known to be a number', () => {
    const { code } = runPass('letters', subject, TEXTS, { training: PROSE, assume: 'all' });
    expect(code).toMatch(/c (>=|<) 92/);
    expect(code).not.toMatch(/typeof/);
  });

  test('adds nothing where the profile shows few letters', () => {
    expect(runPass('letters', subject, inputs, { training: [['\n'.repeat(2000)]] }).applied).toEqual([]);
  });
});

describe('letters, held as strings', () => {
  const scanning = (body, read = 'text[i]') =>
    `function (text) { let out = ''; for (let i = 0; i <= text.length; i++) { const c = ${read}; ${body} } return out; }`;
  const inSwitch = `switch (c) {
    case undefined: out += '$'; break;
    case '': out += '0'; break;
    case ' ': case '\\n': case '\\t': out += '_'; break;
    case ':': case ';': case '(': case ')': case '#': case '[': out += '!'; break;
    case '{': case '|': out += '?'; break;
    default: out += typeof c;
  }`;
  const impostors = `[['', '[', '[[', '\\\\', 'z', 'zz', '{', '{a', 97, null, spy('a'), Object('#'), Symbol.iterator]]`;
  const assume = ['standardBuiltins'];
  const inputs = `[...${TEXTS}, ${impostors}]`;

  test.each([
    ['with a profile', { training: PROSE }],
    ['without one', {}],
  ])('lets them pass a switch behind a test of type and range, %s', (_, options) => {
    const { code } = runPass('letters', scanning(inSwitch), inputs, { ...options, assume });
    expect(code).toMatch(/typeof c [!=]== "string".*c\.charCodeAt\(0\).* (>=|<) 92.*code (<=|>) 122/);
  });

  test('leaves them where `charCodeAt` may have been replaced', () => {
    expect(runPass('letters', scanning(inSwitch), inputs, { training: PROSE }).applied).toEqual([]);
  });

  test('decides orderings too, for strings of any length', () => {
    const body = `if (c === '' || c === ' ' || c === '\\n' || c === '#') out += 1;
      if (c >= '0' && c <= '9') out += 2;
      if (c >= 'A' && c <= 'Z') out += 3;
      if (c >= '' && c >= 'a' && c <= 'z') out += 4;`;
    const texts = `[...${TEXTS}, [['', '9a', 'Za', '\`a', 'a', 'aa', 'z', 'za', '{', 'y', 'ya', 5, spy('a')]]]`;
    expect(runPass('letters', scanning(body), texts, { training: PROSE, assume }).applied).toHaveLength(1);
  });

  test('needs no type test on the result of charAt', () => {
    const { code } = runPass('letters', scanning(inSwitch, 'text.charAt(i)'), TEXTS, {
      training: PROSE,
      assume: 'all',
    });
    expect(code).toMatch(/code (<=|>) 122/);
    expect(code).not.toMatch(/typeof/);
  });

  test.each([
    ['a letter', `'e'`],
    ['a word', `'word'`],
  ])('leaves a switch that has a case for %s', (_, key) => {
    const subject = scanning(inSwitch.replace(`'|'`, key));
    expect(runPass('letters', subject, `[...${TEXTS}, [['word']]]`, { training: PROSE, assume }).applied).toEqual([]);
  });
});

describe('characters', () => {
  const scanning = (body) =>
    `function (text) { let n = 0; for (let i = 0; i <= text.length; i++) { const c = text.charAt(i); ${body} } return n; }`;
  const compare = (body, assume = 'all') => runPass('characters', scanning(body), TEXTS, { assume });

  test('compares codes, also past the end', () => {
    const { code } = compare(
      `if (c === ' ' || c == '\\0') n++; switch (c) { case 'a': n += 10; break; case ':': n += 20; }`,
    );
    expect(code).toMatch(/charCodeAt.*32.*97/);
  });

  test.each([
    ['is compared with the empty string', `if (c === 'a' || c === '') n++;`],
    ['is compared with a longer string', `switch (c) { case 'a': case 'az': n++; }`],
    ['is ordered', `if (c === 'a' || c < '0') n++;`],
    ['is used as text', `if (c === 'a') n++; else n += c;`],
  ])('keeps a character that %s', (_, body) => {
    expect(compare(body).code).not.toMatch(/charCodeAt/);
  });

  test('needs to know that the method is the one of strings', () => {
    expect(compare(`if (c === 'a') n++;`, ['standardBuiltins']).code).not.toMatch(/charCodeAt/);
  });
});

describe('a switch over looked-up names', () => {
  const machine = (inData) => `function (codes, State = { A: 0, B: 1, C: 2, D: 3, Data: 4 }, parser = { state: 4 }) {
    let sum = 0;
    for (let i = 0; i < codes.length; i++) {
      switch (parser.state) {
        case State.A: sum += 1; parser.state = State.B; break;
        case State.B: sum += 2; parser.state = State.C; break;
        case State.C: sum += 3; parser.state = State.D; break;
        case State.D: sum += 4; parser.state = State.Data; break;
        case State.Data: sum += codes[i]; if (codes[i] === 0) ${inData};
      }
    }
    return sum;
  }`;
  const training = [[[...Array(300).fill(7), 0, 1, 2, 3, 4]]];
  const inputs = `[[[]], [[5, 5, 0, 5, 5, 5, 5, 5, 5, 0]], [[5, 0, 5], { A: 4, Data: 4 }], [[1], null]]`;
  const stays = (inData, assume) =>
    runPass('split', machine(inData), inputs, { training, assume }).applied.some((one) => /stay in a `case`/.test(one));

  test.each([
    ['the subject', 'parser.state = State.A'],
    ['an earlier name', 'State.B = 4'],
    ['the table', 'State = { C: 4 }'],
    ['something unknown', 'Object.assign(parser, { state: 2 })'],
  ])('stays in its case until %s changes', (_, inData) => {
    expect(stays(inData, 'all')).toBe(true);
  });

  test('is walked every time where a lookup may run a getter', () => {
    expect(stays('parser.state = State.A', [])).toBe(false);
  });
});
