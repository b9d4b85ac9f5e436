/** Compiles a project with a given copy of TypeScript, and prints all that it emits: node emit.cjs COMPILER TSCONFIG */
const path = require('node:path');

const [compilerFile, configFile] = process.argv.slice(2);
const ts = require(compilerFile);

const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
const project = ts.parseJsonConfigFileContent(config, ts.sys, path.dirname(configFile));
// The oldest target sends the code through every lowering transform, and provokes diagnostics as well.
const options = { ...project.options, target: ts.ScriptTarget.ES5, declaration: true, sourceMap: true };

// A copy of the compiler would look for its lib.d.ts files beside itself.
const libraries = path.dirname(require.resolve('typescript'));
const host = {
  ...ts.createCompilerHost(options),
  getDefaultLibLocation: () => libraries,
  getDefaultLibFileName: () => path.join(libraries, ts.getDefaultLibFileName(options)),
};

const program = ts.createProgram(project.fileNames, options, host);
const files = {};
const diagnostics = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
program.emit(undefined, (name, text) => (files[name] = text));
console.log(JSON.stringify({ files, diagnostics }));
