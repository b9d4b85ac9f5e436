const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { ROOT, TWINS, createProject, isAsWritten, recordTwin, stateMachine, textOf } = require('./project');

describe('the command line', () => {
  const project = createProject({ 'a.js': '' });

  test.each([[[]], [['optimize']], [['profile']], [['merge']], [['explain']]])('has help for %p', (command) => {
    expect(project.pathwise(...command, '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: pathwise ${command[0] ?? 'COMMAND'}`),
    });
  });

  test('names a file that is too deep for Babel, whichever step overflows', () => {
    // Which step overflows first, and at what length, depends on Node's version.
    const lengths = [400, 550, 700, 900, 1200, 20_000];
    const chain = (length) => `chain${'.next()'.repeat(length)};\n${stateMachine('count')}`;
    const deep = createProject(Object.fromEntries(lengths.map((length) => [`in/${length}.js`, chain(length)])));
    const { status, stderr } = deep.pathwise('optimize', 'in', '-o', 'out', '--quiet');
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /^(pathwise: \S+: it is nested too deeply for Babel\.\n)+pathwise: nothing was written\.\n$/,
    );
    expect(stderr).toContain('20000.js');
  });

  test('tells its version', () => {
    expect(project.pathwise('--version').stdout.trim()).toBe(require(`${ROOT}/package.json`).version);
  });

  test.each([
    ['', 2, /name a command/],
    ['shrink a.js', 2, /unknown command "shrink"/],
    ['optimize a.js', 2, /name the output with -o/],
    ['optimize a.js -o out.js --fast', 2, /--fast/],
    ['optimize a.js -o out.js --max-growth lots', 2, /--max-growth must be a number.*'lots'/],
    ['optimize a.js -o out.js --assume magic', 2, /--assume must be.*plainProperties.*'magic'/],
    ['optimize . -o a.js', 2, /a\.js is a file/],
    ['explain a.js -o ./a.js', 2, /would overwrite a\.js/],
    ['optimize gone.js -o out.js', 1, /cannot read gone\.js: no such file/],
    ['optimize a.js -o out.js --profile gone.json', 1, /gone\.json/],
  ])('refuses "%s" with exit code %d', (line, status, message) => {
    const result = project.pathwise(...line.split(' ').filter(Boolean));
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(project.has('out.js')).toBe(false);
  });
});

test('explain sees TypeScript as a build does, with its enums lowered', () => {
  const project = createProject({ 'a.ts': 'enum Kind { A, B } export const isB = (kind: Kind) => kind === Kind.B;' });
  expect(project.pathwise('explain', 'a.ts', '-o', 'report.html').stdout).toContain('optimised 1 of 1 function');
});

describe('optimize', () => {
  test('follows a profile, and sums up', () => {
    const project = createProject({ 'main.js': TWINS });
    recordTwin(project, 'first');
    const input = pathToFileURL(project.path('main.js')).href;
    const { stdout } = project.pathwise('optimize', input, '-o', 'out/main.js', '--profile', 'profile.json');
    expect(stdout).toMatch(/^pathwise: optimised 1 of 2 functions; .*fewer operations; minified size.*\n$/);
    expect(['first', 'second'].map((name) => isAsWritten(name, project.read('out/main.js')))).toEqual([false, true]);
    expect(project.node('out/main.js').stdout).toBe(project.node('main.js').stdout);
  });

  test.each(['assert', 'with'])('keeps the `%s` before import attributes', (key) => {
    const project = createProject({
      'data.json': '"a b"',
      'main.mjs': `import text from './data.json' ${key} { type: 'json' };\nconsole.log(count(text));\n${stateMachine('count')}`,
    });
    expect(project.pathwise('optimize', 'main.mjs', '-o', 'out.mjs').stderr).toBe('');
    expect(isAsWritten('count', project.read('out.mjs'))).toBe(false);
    expect(project.read('out.mjs')).toContain(`'./data.json' ${key} {`);
    expect(project.node('out.mjs').stdout).toBe(project.node('main.mjs').stdout);
  });

  test('mirrors a folder, into a folder inside it too', () => {
    const project = createProject({
      'app/main.js': `#!/usr/bin/env node\nconsole.log(require('./lib/count')(require('./text.json')));`,
      'app/lib/count.js': `module.exports = count;\n${stateMachine('count')}`,
      'app/text.json': '"a b c"',
      'app/view.tsx': `export const view = (n: number) => <b>{n}</b>;\n${stateMachine('count')}`,
      'app/types.d.ts': 'export const version: string;',
      'app/text.d.json.ts': 'export const length: number;',
      'app/node_modules/other/index.js': '',
    });
    fs.chmodSync(project.path('app/main.js'), 0o755);
    for (const name of ['text.json', 'view.tsx']) fs.chmodSync(project.path(`app/${name}`), 0o600);
    fs.symlinkSync('..', project.path('app/lib/loop'));
    for (let run = 0; run < 2; run++) expect(project.pathwise('optimize', 'app', '-o', 'app/out').status).toBe(0);
    const written = fs.readdirSync(project.path('app/out'), { recursive: true }).sort();
    expect(written).toEqual([
      'lib',
      'lib/count.js',
      'main.js',
      'text.d.json.ts',
      'text.json',
      'types.d.ts',
      'view.tsx',
    ]);
    expect(project.node('app/out/main.js').stdout).toBe('3\n');
    expect(isAsWritten('count', project.read('app/out/lib/count.js'))).toBe(false);
    expect(project.read('app/out/view.tsx')).toContain('(n: number) => <b>{n}</b>');
    expect(fs.statSync(project.path('app/out/main.js')).mode & 0o111).toBe(0o111);
    for (const name of ['text.json', 'view.tsx'])
      expect(fs.statSync(project.path(`app/out/${name}`)).mode & 0o777).toBe(0o600);
  });

  test('names every file that fails, and writes nothing', () => {
    const project = createProject({
      'src/a.js': stateMachine('count'),
      'src/b.js': '\nlet let = ;',
      'src/c.js': Buffer.from('\n\nconsole.log("caf\xe9");', 'latin1'),
      'out/a.js': 'earlier',
    });
    const { status, stderr } = project.pathwise('optimize', 'src', '-o', 'out');
    expect(status).toBe(1);
    expect(stderr).toMatch(/b\.js:2:\d+: syntax error/);
    expect(stderr).toMatch(/c\.js:3: this line is not valid UTF-8/);
    expect(project.read('out/a.js')).toBe('earlier');
  });

  test('writes nothing if a later file cannot be written', () => {
    const project = createProject({ 'src/a.js': '', 'src/b.js': '', 'out/a.js': 'earlier', 'out/b.js/held': '' });
    const { status, stderr } = project.pathwise('optimize', 'src', '-o', 'out');
    expect([status, project.read('out/a.js')]).toEqual([1, 'earlier']);
    expect(stderr).toMatch(/cannot write .*b\.js: it names a folder/);
  });

  test('takes top-level names as constant only where no other script can replace them', () => {
    const code = 'var STEP = 2;\nfunction sum(n) { var s = 0; while (n--) s += STEP * STEP; return s; }\nsum(3);\n';
    const files = {
      'script.js': code,
      'detected.js': `${code}export {};`,
      'named.mjs': code,
      'named.cjs': code,
      'exporting.js': `${code}module.exports = sum;`,
      'package/inside.js': code,
    };
    const project = createProject({ ...files, 'package/package.json': '{ "type": "module" }' });
    project.pathwise('optimize', '.', '-o', 'out');
    const unfolded = Object.keys(files).filter((name) => textOf('sum', project.read(`out/${name}`)).includes('STEP'));
    expect(unfolded).toEqual(['script.js']);
  });

  test('removes types for a .js output, and maps errors through two runs', () => {
    const source = `enum Kind { Good, Bad }
export function check(kinds: Kind[]): void {
  for (const kind of kinds) {
    if (kind === Kind.Bad) throw new Error('bad');
  }
}
check([Kind.Good, Kind.Bad]);`;
    const project = createProject({ 'my src/main.ts': source });
    project.pathwise('optimize', 'my src/main.ts', '-o', 'build/main #1.mjs', '--source-map');
    expect(textOf('check', project.read('build/main #1.mjs'))).not.toContain('Kind');
    project.pathwise('optimize', 'build', '-o', 'deep/out', '--source-map', '--rewrite', 'always');
    expect(JSON.parse(project.read('deep/out/main #1.mjs.map'))).toMatchObject({
      sources: ['../../my src/main.ts'],
      sourcesContent: [source],
    });
    expect(project.read('deep/out/main #1.mjs').match(/sourceMappingURL/g)).toHaveLength(1);
    expect(project.node('--enable-source-maps', 'deep/out/main #1.mjs').stderr).toMatch(/at .*main\.ts:4:34/);
  });

  test("finds the input's map wherever a tool leaves its comment, and names a file that is no map", () => {
    const project = createProject({ 'main.js': `${stateMachine('count')}throw new Error(count('a'));` });
    project.pathwise('optimize', 'main.js', '-o', 'build/main.js', '--source-map');
    const built = project.read('build/main.js');
    const variants = {
      'debug-id.js': `${built}//# debugId=85314830-023f-4cf1-a267-535f4e37bb17\n/*! A licence. */`,
      'same-line.js': built.replace('\n//#', '//#'),
    };
    for (const [name, code] of Object.entries(variants)) project.write(`build/${name}`, code);
    project.write('build/text.js', 'log(`\n//# sourceMappingURL=gone.map\n`, "//# sourceMappingURL=gone.map");');
    project.write('build/other.js', '//# sourceMappingURL=other.json');
    project.write('build/other.json', '{}');
    expect(project.pathwise('optimize', 'build', '-o', 'out', '--source-map').stderr).toMatch(
      /^[^\n]*other\.js: .*no "mappings".*\n$/,
    );
    for (const name of Object.keys(variants)) {
      expect(project.node('--enable-source-maps', `out/${name}`).stderr).toMatch(/at .*main\.js:17:7/);
    }
  });

  test('reads files as people save them', () => {
    const text = `#!/usr/bin/env node\n${stateMachine('zählen')}console.log(zählen('a b'), \`é\n𝒳\`);\n`;
    const utf16 = (prefix) => Buffer.from(prefix + text.replaceAll('\n', '\r\n'), 'utf16le');
    const files = {
      'bom.js': `\uFEFF${text}`,
      'crlf.js': text.replaceAll('\n', '\r\n'),
      'utf16le.js': utf16('\uFEFF'),
      'utf16be.js': utf16('\uFEFF').swap16(),
      'unmarked.js': utf16(''),
    };
    const project = createProject({ 'plain.js': text, ...files });
    expect(project.pathwise('optimize', '.\\', '-o', 'out').status).toBe(0);
    for (const name of Object.keys(files)) expect(project.read(`out/${name}`)).toBe(project.read('out/plain.js'));
    expect(project.node('out/plain.js').stdout).toBe('2 é\n𝒳\n');
  });

  test('announces a large file, unless it is to be quiet', () => {
    const project = createProject({ 'big.js': `// ${'x'.repeat(600_000)}` });
    expect(project.pathwise('optimize', 'big.js', '-o', 'out.js').stderr).toBe('pathwise: [1/1] big.js\n');
    expect(project.pathwise('optimize', 'big.js', '-o', 'out.js', '-q')).toMatchObject({ stdout: '', stderr: '' });
  });
});
