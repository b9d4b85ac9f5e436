// Bundling can hide why a function is to be left as written.
const { rollup } = require('rollup');
const pathwise = require('../../dist/rollup');
const { printedBy } = require('../support/run-program');
const { createProject } = require('./project');

/** Optimised, it would read its table from a variable outside. */
const JOB = `(turns) => {
  let sum = 0;
  for (let turn = 0; turn < turns; turn++) sum += [1, 2, 3, 4][turn & 3];
  return sum;
}`;
const SHAKEN_JOB = JOB.replace('let sum', 'const unused = 1; $&');
const SEND = '(job) => console.log(globalThis.eval(`(${job})`)(5))';

async function bundle(files, format, options, before = []) {
  const plugins = [...before, pathwise({ onError: 'throw', ...options })];
  const build = await rollup({ input: createProject(files).path('main.js'), plugins, onLog() {} });
  return (await build.generate({ format, name: 'library' })).output[0].code;
}

test.each([
  ['a minified export', `import { workerize } from './a.js'; workerize(${JOB});`],
  ['the same after tree-shaking', `import { workerize } from './a.js'; workerize(${SHAKEN_JOB});`],
  ['a namespace', `import * as pool from './a.js'; pool.exec(${JOB});`],
  ['a name that gains a suffix', `import { greenlet } from './a.js'; import './b.js'; greenlet(${SHAKEN_JOB});`],
  ['a variable that becomes `exports.job`', `export let job = ${JOB}; (${SEND})(String(job)); job = null;`],
])('a function still runs from its text when it is sent through %s', async (_, main) => {
  const files = {
    'main.js': main,
    'a.js': `const w = ${SEND}; export { w as workerize, w as exec }; export const greenlet = ${SEND};`,
    'b.js': 'const greenlet = []; globalThis.other = greenlet;',
  };
  expect(printedBy(await bundle(files, 'iife'))).toEqual(['11']);
});

test.each([
  ['cjs', `// pathwise-ignore\nexport let runs = 0, job = ${JOB}; runs++;`],
  ['system', `// pathwise-ignore\nexport const other = () => 1, job = ${JOB};`],
  ['es', `import 'x'; // pathwise-ignore\nconsole.log(${JOB});`],
])('a comment holds where the %s format moves it', async (format, main) => {
  expect(await bundle({ 'main.js': main }, format, { rewrite: 'always' })).toContain('let sum');
});

describe('when the bundler drops comments and changes a function, as Rolldown does', () => {
  const CHANGED_JOB = JOB.replace('let sum', 'if (turns === undefined) return 0; $&');
  const OTHER = CHANGED_JOB.replaceAll('sum', 'total');
  const likeRolldown = (wrap) => ({
    name: 'like-rolldown',
    renderChunk: {
      order: 'pre',
      handler(_, chunk) {
        const [id] = chunk.moduleIds;
        const code = wrap(chunk.modules[id].code.replace(/\/\/.*/g, '').replaceAll('undefined', 'void 0'));
        chunk.modules[id] = { code };
        return code;
      },
    },
  });

  test.each([
    ['a named function', `const job = ${CHANGED_JOB}; console.log(job, job);`],
    ['a callback', `console.log(${CHANGED_JOB});`],
    ['a function that holds another', `console.log((x = undefined) => [x, ${CHANGED_JOB}]);`],
  ])('a comment holds for %s, and no further', async (_, statement) => {
    const main = `// pathwise-ignore\n${statement}\nglobalThis.other = ${OTHER};`;
    for (const wrap of [(code) => code, (code) => `lazily(() => { ${code} });`]) {
      const code = await bundle({ 'main.js': main }, 'es', { rewrite: 'always' }, [likeRolldown(wrap)]);
      expect(code).toContain('let sum');
      expect(code).not.toContain('let total');
    }
  });
});
