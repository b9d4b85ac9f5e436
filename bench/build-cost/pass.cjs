/**
 * One Babel pass over one file, in a process of its own so that its peak memory is its own.
 * node pass.cjs JOB, where JOB is `{ input, output?, options? }` in JSON. Without options the pass is bare.
 */
const fs = require('node:fs');
const babel = require('@babel/core');

const { input, output, options } = JSON.parse(process.argv[2]);
const source = fs.readFileSync(input, 'utf8');
const plugins = options ? [[require('../../dist'), options]] : [];
const transform = (text) =>
  babel.transformSync(text, {
    filename: input,
    configFile: false,
    babelrc: false,
    sourceType: 'script',
    compact: false,
    plugins,
  });

// Babel loads most of itself on first use, which would be a large part of a small file's time.
transform('');

const start = performance.now();
const cpuBefore = process.cpuUsage();
const { code, metadata } = transform(source);
const seconds = (performance.now() - start) / 1000;
const { user, system } = process.cpuUsage(cpuBefore);
const cpuSeconds = (user + system) / 1e6;
const megabytes = process.resourceUsage().maxRSS / 1024;

if (output) fs.writeFileSync(output, code);
const functions = metadata.pathwise?.functions.map(({ status, reason }) => ({ status, reason }));
console.log(JSON.stringify({ seconds, cpuSeconds, megabytes, functions, warnings: metadata.pathwise?.warnings }));
