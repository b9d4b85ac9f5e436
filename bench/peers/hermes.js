import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

const BINARIES = { linux: 'linux64-bin/hermes', darwin: 'osx-bin/hermes', win32: 'win64-bin/hermes.exe' };
export const HERMES = path.join(
  path.dirname(require.resolve('hermes-engine-cli/package.json')),
  BINARIES[process.platform] ?? 'hermes',
);

/** What Hermes 0.12 lacks or gets wrong. The rest is left for it to run natively. */
const LOWERED = [
  'transform-async-to-generator',
  'transform-block-scoping',
  'transform-class-properties',
  'transform-class-static-block',
  'transform-classes',
  'transform-named-capturing-groups-regex',
  'transform-private-methods',
  'transform-private-property-in-object',
  'transform-unicode-property-regex',
  'transform-unicode-regex',
];

export const lowerForHermes = (code) =>
  require('@babel/core').transformSync(code, {
    configFile: false,
    babelrc: false,
    sourceType: 'script',
    compact: false,
    targets: { node: '20' },
    presets: [[require('@babel/preset-env'), { include: LOWERED, modules: false }]],
  }).code;
