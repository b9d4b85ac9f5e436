/** The other optimisers, each at its usual production setting. Each takes a script and returns one. */
import { execFileSync } from 'node:child_process';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { getNativeImagePath } from 'google-closure-compiler/lib/utils.js';
import { JAR_PATH } from 'google-closure-compiler';
import * as oxc from 'oxc-minify';

function closure(code) {
  const nativeImage = getNativeImagePath();
  const [command, ...args] = nativeImage ? [nativeImage] : ['java', '-jar', JAR_PATH];
  const flags = [
    '--compilation_level=SIMPLE',
    '--language_in=ECMASCRIPT_NEXT',
    '--language_out=ECMASCRIPT_NEXT',
    '--rewrite_polyfills=false',
    '--warning_level=QUIET',
  ];
  return execFileSync(command, [...args, ...flags], { input: code, encoding: 'utf8', stdio: 'pipe' });
}

export const MINIFIERS = {
  esbuild: async (code) => (await esbuild.transform(code, { minify: true })).code,
  swc: async (code) => (await swc.minify(code, { compress: true, mangle: true, module: false })).code,
  async oxc(code) {
    const result = await oxc.minify('bundle.js', code);
    if (result.errors.length > 0) throw new Error(result.errors[0].message);
    return result.code;
  },
  closure,
};
