/** Bundles a driver and its library into one script that needs nothing from its host. */
import fs from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import inject from '@rollup/plugin-inject';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { separateGroupOf } from '../workloads/index.js';
import { BENCH, driverFolder, ROOT } from './paths.js';

const shim = (name) => path.join(BENCH, 'shims', `${name}.js`);

/** Everything that decides the text of a plain bundle. */
export const BUNDLE_SOURCES = [
  path.join(ROOT, 'node_modules', 'rollup', 'package.json'),
  ...['package-lock.json', 'workloads', 'shims', 'lib/bundle.js'].map((name) => path.join(BENCH, name)),
];

const nodeShims = {
  name: 'node-shims',
  resolveId: (id) => (id === 'stream' || id === 'string_decoder' ? shim(id) : null),
};

/** Importing `./schema.json?validator` gives the standalone code that Ajv generates for that schema. */
const ajvValidators = {
  name: 'ajv-validators',
  resolveId: (id, importer) =>
    id.endsWith('?validator') ? path.resolve(path.dirname(importer), id.replace('?', '.') + '.cjs') : null,
  async load(id) {
    if (!id.endsWith('.validator.cjs')) return null;
    const { default: Ajv } = await import('ajv');
    const { default: standaloneCode } = await import('ajv/dist/standalone/index.js');
    const schema = JSON.parse(fs.readFileSync(id.slice(0, -'.validator.cjs'.length), 'utf8'));
    const ajv = new Ajv({ code: { source: true, lines: true } });
    return standaloneCode(ajv, ajv.compile(schema));
  },
};

/** Returns a script that puts the exports of `input` in the global `name`. */
export async function bundle(input, name, lastPlugins = []) {
  const build = await rollup({
    input,
    plugins: [
      nodeShims,
      ajvValidators,
      nodeResolve({ preferBuiltins: false }),
      commonjs({ extensions: ['.js', '.cjs'] }),
      json(),
      inject({ Buffer: shim('buffer') }),
      ...lastPlugins,
    ],
    logLevel: 'warn',
    onwarn(warning) {
      if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
      if (warning.code === 'PLUGIN_WARNING') console.error(warning.message);
    },
  });
  try {
    // The footer is for Node's `require`, under which a top-level `var` is no global.
    const { output } = await build.generate({ format: 'iife', name, footer: `globalThis.${name} = ${name};` });
    return output[0].code;
  } finally {
    await build.close();
  }
}

export const bundleWorkload = (workload, lastPlugins) =>
  bundle(path.join(driverFolder(separateGroupOf(workload)), `${workload}.js`), 'workload', lastPlugins);
