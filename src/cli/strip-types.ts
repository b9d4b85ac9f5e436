import { transformFromAstSync } from '@babel/core';
import type * as t from '@babel/types';

/** Turns TypeScript into JavaScript in place. JSX stays, since only the project knows what it should become. */
export function stripTypes(ast: t.File): void {
  transformFromAstSync(ast, undefined, {
    configFile: false,
    babelrc: false,
    cloneInputAst: false,
    code: false,
    plugins: [[require.resolve('@babel/plugin-transform-typescript'), { allowDeclareFields: true }]],
  });
}
