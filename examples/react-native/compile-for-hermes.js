// In an app, Metro runs Babel and the release build runs this compiler.
const { execFileSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { dirname, join } = require('node:path');

const binary = { linux: 'linux64-bin/hermesc', darwin: 'osx-bin/hermesc', win32: 'win64-bin/hermesc.exe' };
const hermesc = join(dirname(require.resolve('hermes-compiler/package.json')), 'hermesc', binary[process.platform]);

for (const file of readdirSync('dist').filter((name) => name.endsWith('.js'))) {
  const [input, output] = [file, file.replace(/js$/, 'hbc')].map((name) => join('dist', name));
  execFileSync(hermesc, ['-O', '-w', '-emit-binary', '-out', output, input], { stdio: 'inherit' });
}
