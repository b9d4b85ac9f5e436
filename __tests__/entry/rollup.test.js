const { setTimeout: sleep } = require('node:timers/promises');
const { rollup, watch } = require('rollup');
const { writeAtomically } = require('../../dist/cli/write-atomically');
const { resolveOptions } = require('../../dist/options');
const { createSmallFileAllowance } = require('../../dist/pipeline');
const pathwise = require('../../dist/rollup');
const { TWINS, createProject, isAsWritten, recordTwin, stateMachine, textOf } = require('./project');

async function build(project, options, { output = {}, plugins = [], ...input } = {}) {
  const logs = [];
  const bundle = await rollup({
    input: project.path('main.js'),
    plugins: [...plugins, pathwise({ onError: 'throw', ...options })],
    onLog: (level, { message }) => logs.push(`${level}: ${message}`),
    ...input,
  });
  const written = await bundle.write({ dir: project.path('out'), entryFileNames: '[name].mjs', ...output });
  const code = written.output.map((chunk) => chunk.code ?? '').join('\n');
  return { code, chunks: written.output, logs, cache: bundle.cache };
}

describe.each(['module', 'chunk'])('at the %s stage', (stage) => {
  const modules = (prefix = '') => ({
    'main.js': `import { first } from './first.js'; import { second } from './second.js';
      console.log(first('a b'), first('c'), second('a b c'), second(''));`,
    'first.js': `export ${stateMachine('first')}`,
    'second.js': `${prefix}export ${stateMachine('second')}`,
  });

  test('optimises, and prints one summary line', async () => {
    const project = createProject(modules());
    const { code, logs } = await build(project, { stage });
    expect([isAsWritten('first', code), isAsWritten('second', code)]).toEqual([false, false]);
    expect(project.node('out/main.mjs').stdout).toBe('2 1 3 0\n');
    expect(logs).toEqual([expect.stringMatching(/^info: .*optimised 2 of 2 functions.*minified size [+-]\d+ bytes/)]);
  });

  test.each([
    ['exclude', { exclude: '**/second.js' }, ''],
    ['include', { include: [/first/] }, ''],
    ['a directive', {}, '/* A banner. */\n"use strict";\n"use no pathwise";\n'],
    ['a comment on the file', {}, '// pathwise-ignore-file\n'],
    ['a comment on the function', {}, '// pathwise-ignore\n'],
  ])('leaves a module out by %s', async (_, options, prefix) => {
    for (const format of ['es', 'iife']) {
      const { code, logs } = await build(createProject(modules(prefix)), { stage, ...options }, { output: { format } });
      expect([isAsWritten('first', code), isAsWritten('second', code)]).toEqual([false, true]);
      expect(logs).toHaveLength(1);
    }
  });

  test.each(['assert', 'with'])('keeps the `%s` before import attributes', async (key) => {
    const project = createProject({
      'main.js': `export { default } from 'data' ${key} { type: 'json' }; export ${stateMachine('count')}`,
    });
    const { code } = await build(project, { stage }, { external: ['data'], output: { importAttributesKey: key } });
    expect(isAsWritten('count', code)).toBe(false);
    expect(code).toContain(`'data' ${key} {`);
  });

  test('maps an error in split and inlined code to its line and column', async () => {
    const project = createProject({
      'main.js': `import { count } from './count.js';\ncount(process.argv[2]);\ncount('');`,
      'count.js': `const weigh = (code) =>\n  code === 33 ? globalThis.missing.weight : 1;\nexport ${stateMachine(
        'count',
      )
        .replace('words++', 'words += weigh(code)')
        .replace('32) state = 0;', "$& else if (code === 34) throw new Error('quote');")}`,
    });
    const output = { sourcemap: true };
    const { code } = await build(project, { stage, rewrite: 'always', maxGrowth: 10 }, { output });
    expect(textOf('count', code)).not.toMatch(/weigh\(|state ===/);
    const placeOfError = (...args) => /at .*(count\.js:\d+:\d+)/.exec(project.node(...args).stderr)[1];
    project.write('package.json', '{ "type": "module" }');
    for (const text of ['a !', 'a"']) {
      expect(placeOfError('--enable-source-maps', 'out/main.mjs', text)).toBe(placeOfError('main.js', text));
    }
  });

  test('gives the allowance for small files once, in whatever order the modules arrive', async () => {
    const names = Array.from({ length: 24 }, (_, index) => `count${index}`);
    const project = createProject({
      'main.js': names.map((name) => `export * from './${name}.js';`).join('\n'),
      ...Object.fromEntries(names.map((name) => [`${name}.js`, `export ${stateMachine(name)}`])),
    });
    const buildInOrder = (order) => {
      const delay = {
        name: 'delay',
        load: (id) => sleep(2 * order.findIndex((name) => id.endsWith(`${name}.js`)) + 2),
      };
      return build(project, { stage, maxGrowth: 0.02 }, { plugins: [delay], output: { preserveModules: true } });
    };
    const { code, logs } = await buildInOrder(names);
    expect((await buildInOrder(names.toReversed())).code).toBe(code);
    expect(names.some((name) => !isAsWritten(name, code))).toBe(true);
    const { remaining } = createSmallFileAllowance(resolveOptions({ maxGrowth: 0.02 }));
    const size = names.length * textOf('count10', stateMachine('count10')).length;
    expect(Number(/size ([+-]\d+)/.exec(logs[0])[1])).toBeLessThanOrEqual(remaining + 0.02 * size);
  });

  test('goes on when another plugin waits for a module, as the CommonJS plugin does', async () => {
    const project = createProject(modules());
    const preload = {
      name: 'preload',
      async transform(_, id) {
        if (id.endsWith('main.js')) await this.load({ id: project.path('first.js') });
      },
    };
    const { code } = await build(project, { stage }, { plugins: [preload] });
    expect(isAsWritten('first', code)).toBe(false);
  });

  test('rebuilds in watch mode when the profile changes', async () => {
    const project = createProject({ 'main.js': TWINS });
    recordTwin(project, 'second');
    const laterProfile = project.read('profile.json');
    recordTwin(project, 'first');
    const watcher = watch({
      input: project.path('main.js'),
      output: { file: project.path('out.js') },
      plugins: [pathwise({ stage, profile: project.path('profile.json') })],
      logLevel: 'silent',
    });
    const leftAlone = () =>
      new Promise((resolve, reject) =>
        watcher.on('event', ({ code, error }) => {
          if (code === 'ERROR') reject(error);
          if (code === 'END') resolve(['first', 'second'].filter((name) => isAsWritten(name, project.read('out.js'))));
        }),
      );
    let saving;
    try {
      expect(await leftAlone()).toEqual(['second']);
      const rebuilt = leftAlone();
      // Nothing tells when the watcher has begun to listen, so the profile is saved until it has.
      saving = setInterval(() => writeAtomically(project.path('profile.json'), laterProfile), 500);
      expect(await rebuilt).toEqual(['first']);
    } finally {
      clearInterval(saving);
      await watcher.close();
    }
  });

  test('counts cached modules in the summary', async () => {
    const project = createProject(modules());
    const cold = await build(project, { stage });
    const warm = await build(project, { stage }, { cache: cold.cache });
    expect([warm.code, warm.logs]).toEqual([cold.code, cold.logs]);
  });

  test("warns of a foreign profile once, through Rollup's channel", async () => {
    const recorded = createProject({ 'main.js': 'function other(a) { return a; } other();' });
    recordTwin(recorded, 'first');
    const { logs } = await build(createProject(modules()), { stage, profile: recorded.path('profile.json') });
    expect(logs.filter((log) => log.startsWith('warn'))).toEqual([expect.stringMatching(/none of the profile/)]);
  });

  test('leaves code that is nested too deeply for Babel, with a warning', async () => {
    const project = createProject({ 'main.js': `console.log(${'['.repeat(1000)}${']'.repeat(1000)}.length);` });
    const { logs } = await build(project, { stage, onError: 'skip' }, { treeshake: false });
    expect(logs[0]).toMatch(/^warn: .*left as written, because it is nested too deeply/);
    expect(project.node('out/main.mjs').stdout).toBe('1\n');
  });

  test('fails on a missing profile', async () => {
    await expect(build(createProject(modules()), { stage, profile: 'gone.json' })).rejects.toThrow(/gone\.json/);
  });

  test('records a profile with an instrumented build', async () => {
    const project = createProject({ 'main.js': TWINS });
    await build(project, { stage, instrument: true });
    project.write('record.mjs', "import './out/main.mjs'; console.error(__pathwiseProfile());");
    project.write('profile.json', project.node('record.mjs', 'second').stderr);
    const { code } = await build(project, { stage, profile: project.path('profile.json') });
    expect([isAsWritten('first', code), isAsWritten('second', code)]).toEqual([true, false]);
  });
});

describe("given Rolldown's module type, the module stage", () => {
  async function transformed(moduleType, name, code) {
    const { transform } = pathwise({ stage: 'module', rewrite: 'always', maxGrowth: Infinity, onError: 'throw' });
    const result = await transform.handler.call({}, code, createProject().path(name), { moduleType });
    return result?.code ?? code;
  }

  test.each([
    ['text', 'sample.txt', stateMachine('count')],
    ['base64', 'sample.js', stateMachine('count')],
    ['json', 'data.json', '{ "a": 1, "b": 2 }'],
  ])('leaves %s as it is', async (moduleType, name, content) => {
    expect(await transformed(moduleType, name, content)).toBe(content);
  });

  test.each(['js', 'jsx', 'ts', 'tsx'])('optimises %s', async (moduleType) => {
    expect(isAsWritten('count', await transformed(moduleType, 'main.js', stateMachine('count')))).toBe(false);
  });

  test.each(['ts', 'tsx'])('reads %s as TypeScript under any name', async (moduleType) => {
    const generic = `${stateMachine('count')} String<T>(1);`;
    expect(await transformed(moduleType, 'main.js', generic)).toContain('String<T>(1)');
    const typed = stateMachine('count').replace('(text)', '(text: string)');
    expect(await transformed(moduleType, 'main.vue', typed)).not.toContain('state ===');
  });
});

describe('the default stage', () => {
  const ACROSS = {
    'main.js': `import { Kind } from './kind.js';
      function sum(list) { let total = 0; for (const item of list) total += item === Kind.Big ? 10 : 1; return total; }
      console.log(sum([1, 2]), sum([]));`,
    'kind.js': 'export const Kind = Object.freeze({ Small: 1, Big: 2 });',
  };

  test.each(['es', 'cjs', 'iife', 'umd'])('folds constants across modules in the %s format', async (format) => {
    const project = createProject(ACROSS);
    const entryFileNames = format === 'es' ? 'main.mjs' : 'main.cjs';
    const { code } = await build(project, {}, { output: { format, entryFileNames } });
    expect(textOf('sum', code)).not.toContain('Kind');
    expect(project.node(`out/${entryFileNames}`).stdout).toBe('11 0\n');
  });

  test('runs before a minifier that is listed first', async () => {
    let seen;
    const minifier = { name: 'minifier', renderChunk: (code) => void (seen = code) };
    await build(createProject(ACROSS), {}, { plugins: [minifier] });
    expect(textOf('sum', seen)).not.toContain('Kind');
  });

  test("uses the counts of every module in a chunk that has its entry's name", async () => {
    const project = createProject({
      'package.json': '{ "type": "module" }',
      'main.js': `import { first, second } from './twins.js';
        for (let turn = 0; turn < 100; turn++) [1, 2].forEach((n) => console.log((n ? second : first)('a b c')));`,
      'twins.js': `export ${stateMachine('first')} export ${stateMachine('second')}`,
    });
    recordTwin(project, 'second');
    const output = { entryFileNames: '[name].js' };
    const { code } = await build(project, { profile: project.path('profile.json') }, { output });
    expect([isAsWritten('first', code), isAsWritten('second', code)]).toEqual([true, false]);
  });

  test('starts afresh when a rebuild brings the same output options, as in Rolldown', async () => {
    const project = createProject({ 'main.js': TWINS });
    const plugin = pathwise({ profile: project.path('profile.json') });
    let kept;
    const likeRolldown = {
      ...plugin,
      renderStart(output) {
        plugin.renderStart?.call(this, (kept ??= output));
      },
      renderChunk(code, chunk, _, meta) {
        return plugin.renderChunk.handler.call(this, code, chunk, kept, meta);
      },
    };
    for (const twin of ['first', 'second']) {
      recordTwin(project, twin);
      const bundle = await rollup({ input: project.path('main.js'), plugins: [likeRolldown], onLog() {} });
      const [{ code }] = (await bundle.generate({})).output;
      expect(['first', 'second'].filter((name) => !isAsWritten(name, code))).toEqual([twin]);
    }
  });

  test('leaves a chunk alone when an excluded module cannot be found in it', async () => {
    const handler = (code) => code.replace('Small', 'Little');
    const plugins = [{ name: 'rewriter', renderChunk: { order: 'pre', handler } }];
    const { code, logs } = await build(createProject(ACROSS), { exclude: '**/kind.js' }, { plugins });
    expect(textOf('sum', code)).toContain('Kind.Big');
    expect(logs[0]).toMatch(/^warn: .*kind\.js must not be optimised/);
  });
});
