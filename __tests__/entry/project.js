/** Scratch projects, and the samples that these tests share. */
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { rollup } = require('rollup');

const ROOT = path.join(__dirname, '../..');
const folders = [];

afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

function createProject(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'pathwise-test-')));
  folders.push(root);
  const project = {
    root,
    path: (name) => path.join(root, name),
    has: (name) => fs.existsSync(project.path(name)),
    read: (name) => fs.readFileSync(project.path(name), 'utf8'),
    write(name, content) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
      fs.writeFileSync(project.path(name), content);
    },
    node: (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' }),
    pathwise: (...args) => project.node(path.join(ROOT, 'dist/cli.js'), ...args),
  };
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}

/** A function that gains from a split, which copies code and so draws on the budget. */
const stateMachine = (name) => `function ${name}(text) {
  let words = 0;
  let state = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (state === 0) {
      if (code !== 32) {
        words++;
        state = 1;
      }
    } else if (state === 1) {
      if (code === 32) state = 0;
    }
  }
  return words;
}
`;

/** A script with two such functions, of which it runs the one that its argument names. */
const TWINS = `${stateMachine('first')}${stateMachine('second')}
const chosen = process.argv[2] === 'second' ? second : first;
let sum = 0;
for (let turn = 0; turn < 100; turn++) sum += chosen('one two and a half three');
console.log(sum);
`;

/** Writes the profile of one run of `main.js`, which holds `TWINS`. */
function recordTwin(project, twin) {
  const { status, stderr } = project.pathwise('profile', '-o', 'profile.json', '--', process.execPath, 'main.js', twin);
  if (status !== 0) throw new Error(stderr);
}

/** The text of a function declaration, without its layout. */
function textOf(name, code) {
  const { parse } = require('@babel/parser');
  const { traverseFast } = require('@babel/types');
  let found;
  traverseFast(parse(code, { sourceType: 'unambiguous', errorRecovery: true }), (node) => {
    if (node.type === 'FunctionDeclaration' && node.id.name === name) found = node;
  });
  if (!found) throw new Error(`no function ${name} in:\n${code}`);
  return require('@babel/generator').default(found, { compact: true, comments: false }).code;
}

/** Whether the `stateMachine` of this name is in `code` as it was written. */
const isAsWritten = (name, code) => textOf(name, code) === textOf(name, stateMachine(name));

/** What Rollup leaves of the code. */
async function shake(code) {
  const build = await rollup({ input: createProject({ 'main.js': code }).path('main.js'), onLog() {} });
  return (await build.generate({})).output[0].code;
}

module.exports = { ROOT, TWINS, createProject, isAsWritten, recordTwin, shake, stateMachine, textOf };
