import * as t from '@babel/types';
import { COMMONJS_NAMES } from '../scope/definable';

/** A `bare` one has no parameters, for a bundler's module, in which those names may not exist. */
export type Wrapper = 'commonjs' | 'bare';

/**
 * Runs `work` with the program inside the function that Node wraps a CommonJS file in, so that the optimiser sees its
 * top-level names as private, which a script's are not.
 */
export function withModuleWrapper<T>(program: t.Program, kind: Wrapper, work: (wrapper: t.Function) => T): T {
  const names = (): t.Identifier[] => (kind === 'bare' ? [] : [...COMMONJS_NAMES].map((name) => t.identifier(name)));
  const wrapper = t.functionExpression(null, names(), t.blockStatement(program.body));
  program.body = [t.expressionStatement(t.callExpression(wrapper, names()))];
  try {
    return work(wrapper);
  } finally {
    program.body = wrapper.body.body;
  }
}
