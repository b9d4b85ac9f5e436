/** Relates the functions that other plugins have left in a program to the functions of the input. */
import type * as t from '@babel/types';
import { forEachKnownChild, isFunctionNode, type InputFunction } from './survey';

export interface Origin {
  input: InputFunction;
  /** False for a function that a plugin made from a part of `input`, such as a loop's body or a generator's. */
  isSame: boolean;
}

/** Functions that plugins added outside any function of the input, such as Babel's helpers, have no origin. */
export function findOrigins(program: t.Program, inputs: readonly InputFunction[]): Map<t.Function, Origin> {
  // A node that is cloned, or that inherits from another, shares its `loc` object.
  const inputOf = new Map<t.Node | t.SourceLocation | null | undefined, InputFunction>();
  for (const input of inputs) {
    inputOf.set(input.node, input);
    // A lowered method may be a new function around the old body.
    if (input.body.type === 'BlockStatement') inputOf.set(input.body, input);
    if (input.loc) inputOf.set(input.loc, input);
  }
  const origins = new Map<t.Function, Origin>();

  function visit(node: t.Node, enclosing: InputFunction | undefined): void {
    let input = enclosing;
    if (isFunctionNode(node)) {
      const same =
        inputOf.get(node) ??
        inputOf.get(node.loc) ??
        (node.body.type === 'BlockStatement' ? inputOf.get(node.body) : undefined);
      input = same ?? enclosing;
      if (input) origins.set(node, { input, isSame: same !== undefined });
    }
    forEachKnownChild(node, (child) => visit(child, input));
  }

  visit(program, undefined);
  return origins;
}

/** For a tree that no plugin has touched. */
export function ownOrigins(inputs: readonly InputFunction[]): Map<t.Function, Origin> {
  return new Map(inputs.map((input) => [input.node, { input, isSame: true }]));
}
