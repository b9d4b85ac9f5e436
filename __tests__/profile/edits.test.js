// Our own format outlives edits.
const babel = require('@babel/core');
const { loadProfile, matchProfile, profileUsageWarning } = require('../../dist/profile');
const { NO_CONFIG, consult, project, record, recordThenConsult } = require('./support');
const { COUNTS, TWINS, WORKLOAD, editAround, twin } = require('./twins');

const PROGRAM = TWINS + WORKLOAD;

test.each([
  ['moved lines', editAround],
  ['other line ends', (code) => code.replaceAll('\n', '\r\n')],
  ['minified layout', (code) => babel.transformSync(code, { ...NO_CONFIG, minified: true }).code],
  [
    'braces, parentheses and comments',
    (code) => code.replace('state = 0;\n        break', '{ /* Reset. */ state = (0x0); }; break'),
  ],
  ['an edit to its twin', (code) => code.replace(twin('idle'), twin('idle').replace('32', '9'))],
  ['a new twin', (code) => twin('third') + code],
  ['the loss of its twin', (code) => code.replace(twin('idle'), '')],
  ['a new wrapper', (code) => `(function () { ${code} })();`],
  ['a new name', (code) => code.replaceAll('busy', 'renamed')],
])('a function keeps its counts through %s', (_, edit) => {
  const { functions, warning } = recordThenConsult(PROGRAM, edit(PROGRAM));
  expect(functions.filter(({ calls }) => calls > 0)).toMatchObject([
    { name: expect.stringMatching(/(busy|renamed)$/), calls: 50, counts: COUNTS },
  ]);
  expect(warning).toBeUndefined();
});

test('a changed function falls back to estimates, and does not take the counts of its twin', () => {
  const before = `${PROGRAM} (function other() {})();`;
  const { calls, warning } = recordThenConsult(before, before.replace('32', '9'));
  expect(calls).toEqual([undefined, 0, 1]);
  expect(warning).toMatch(/^50% of the profile .*profile\.json still applies: 1 of the 2 functions/);
});

test('an edit to a nested function leaves its parent alone, and the other way round', () => {
  const code =
    'function outer(a) { function inner() { return 1; } if (a) return inner() + [1].map((x) => x); } outer(1);';
  const edited = (from, to) => recordThenConsult(code, code.replace(from, to)).calls;
  expect(edited('return 1', 'return 2')).toEqual([1, undefined, 1]);
  expect(edited('=> x', '=> x || 1')).toEqual([1, 1, undefined]);
  expect(edited('if (a)', 'function added() {} if (a)')).toEqual([1, 1, undefined, 1]);
  expect(edited('if (a)', 'if (!a)')).toEqual([undefined, 1, 1]);
});

test('twins are told apart by what holds them', () => {
  const holders = [
    'class A { run() { return 1; } }',
    'class B { run() { return 1; } }',
    'var c = { run: () => { return 1; } };',
    'on("open", function () { return 1; });',
    'on("close", function () { return 1; });',
  ];
  const uses = 'new B().run(); function on(event, f) { if (event === "close") f(), f(); }';
  const { calls } = recordThenConsult(holders.join('\n') + uses, holders.toReversed().join('\n'));
  expect(calls).toEqual([2, 0, 0, 1, 0]);
  const wrapped = recordThenConsult(holders.join('\n') + uses, `function wrapper() { ${holders.join('\n')} }`);
  expect(wrapped.calls).toEqual([undefined, 0, 1, 0, 0, 2]);
});

test('twins that nothing but order tells apart get no counts once their number changes', () => {
  const code = 'var list = [() => 1, () => 1]; list[1]();';
  expect(recordThenConsult(code, `\n${code}`).calls).toEqual([0, 1]);
  expect(recordThenConsult(code, code.replace('[()', '[() => 1, ()')).calls).toEqual([undefined, undefined, undefined]);
});

test('the profile is the same in every checkout, and whatever the order of the functions', () => {
  const profiles = [PROGRAM, twin('idle') + twin('busy') + WORKLOAD].map((code) => {
    const { cwd, at } = project();
    return record(code, true, { cwd, filename: at('src/lib.js') });
  });
  expect(profiles[0]).toBe(profiles[1]);
  expect(JSON.parse(profiles[0])).toMatchObject({ version: 1, files: [{ path: 'src/lib.js' }] });
});

test('a file outside the working folder is stored without its folders', () => {
  const profile = record(PROGRAM, true, { cwd: project().cwd, filename: project().at('lib.js') });
  expect(JSON.parse(profile).files[0].path).toBe('lib.js');
});

test('files of one name keep their own counts, and a renamed file is found by its content', () => {
  const idleRuns = TWINS + WORKLOAD.replace('busy', 'idle');
  const { cwd } = project({
    'runs/a.json': record(PROGRAM, true, { filename: 'a/index.js' }),
    'runs/b.json': record(idleRuns, true, { filename: 'b/index.js' }),
    'one.json': record(PROGRAM),
  });
  expect(consult(TWINS, 'runs', { cwd, filename: 'a/index.js' }).calls).toEqual([50, 0]);
  expect(consult(TWINS, 'runs', { cwd, filename: 'packages/app/b/index.js' }).calls).toEqual([0, 50]);
  expect(consult(TWINS, 'one.json', { cwd, filename: 'renamed.js' }).calls).toEqual([50, 0]);
});

test('one warning speaks for the whole build', () => {
  const { cwd } = project({ 'profile.json': record(PROGRAM) });
  const profile = loadProfile('profile.json', cwd);
  const match = (code, filename) =>
    matchProfile(profile, { program: babel.parseSync(code, NO_CONFIG).program, code, filename, cwd });
  const foreign = match('function other() {}', 'other.js');
  expect(profileUsageWarning(profile)).toMatch(/^none of the profile/);
  expect(profileUsageWarning(profile, [foreign, match(TWINS, 'lib.js')])).toBeUndefined();
  expect(profileUsageWarning(profile)).toBeUndefined();
});

test('counts are found after other plugins have lowered the code', () => {
  const code =
    'class A { m(list) { for (const x of list) if (x) list = [x].map((y) => y || 1); } } new A().m([0, 1, 1]);';
  const { cwd } = project({ 'profile.json': record(code) });
  const found = [];
  let matched;
  const ask = (place) => {
    const profile = matched.ofFunction(place.node);
    if (!profile) return;
    found.push(`calls ${profile.calls}`);
    place.traverse({
      Function: (inner) => inner.skip(),
      Loop: ({ node }) => void found.push(`turns ${profile.countOf(node.body)}`),
      IfStatement: ({ node }) => void found.push(`taken ${profile.countOf(node.consequent)}`),
    });
  };
  const probe = {
    pre: ({ ast }) =>
      (matched = matchProfile(loadProfile('profile.json', cwd), {
        program: ast.program,
        code,
        filename: 'lib.js',
        cwd,
      })),
    visitor: { Program: { exit: (program) => program.traverse({ Function: ask }) } },
  };
  babel.transformSync(code, { ...NO_CONFIG, plugins: [probe], presets: [require.resolve('@babel/preset-env')] });
  expect(found).toEqual(['calls 1', 'turns 3', 'taken 2', 'calls 2']);
});

test('counts that do not balance are repaired, and counts of the wrong shape are not used', () => {
  const code = 'function f(a) { if (a) a++; else a--; while (a > 0) a--; } f(1);';
  const withCounts = (calls, counts) => {
    const profile = JSON.parse(record(code));
    Object.assign(profile.files[0].functions[0], { calls, counts });
    return consult(code, 'profile.json', project({ 'profile.json': JSON.stringify(profile) })).of('f');
  };
  expect(withCounts(0, [1, 7, -2, 0, 9])).toMatchObject({ calls: 1, counts: [7, 7, 0, 1, 9] });
  expect(withCounts(9, [9, 7, null, 9, null]).counts).toEqual([9, 7, 2, 9, undefined]);
  expect(withCounts(9, [1, 2]).calls).toBeUndefined();
});
