/** The constructors that TypeScript's compiler will add code to, which the optimiser does not see. */
import type * as t from '@babel/types';
import type { FunctionUnit, Unit } from '../scope/types';

/** `keepsTypeScript` says whether the output is still to be compiled as TypeScript. */
export function constructorObstacle({ node, parent }: FunctionUnit, keepsTypeScript: boolean): string | undefined {
  if (node.type !== 'ClassMethod' || node.kind !== 'constructor') return undefined;
  const { superClass, body } = parent!.node as t.Class;
  // The added code goes after a `super()` that has to stay a single statement of the body.
  if (superClass && node.params.some(({ type }) => type === 'TSParameterProperty')) {
    return 'TypeScript will set its parameter properties after `super()`';
  }
  if (!keepsTypeScript) return undefined;
  if (superClass) {
    return body.body.some(isSetUpPerInstance) ? 'TypeScript may set the fields after its `super()`' : undefined;
  }
  return parent!.children.some(mayUseOuterNames)
    ? 'TypeScript may move field initialisers into it, where its variables could hide their names'
    : undefined;
}

/** A field with no initialiser counts, since `useDefineForClassFields` defines it too. So does a decorator, which may add an initialiser. */
function isSetUpPerInstance(member: t.Node): boolean {
  switch (member.type) {
    case 'ClassProperty':
    case 'ClassAccessorProperty':
      return !member.static && !member.declare && !member.abstract;
    case 'ClassPrivateProperty':
    case 'ClassPrivateMethod':
      return !member.static;
    case 'ClassMethod':
      return !member.static && Boolean(member.decorators?.length);
    default:
      return false;
  }
}

/** A function in it may gain some by inlining. */
function mayUseOuterNames({ kind, node, captures, globals, children }: Unit): boolean {
  return kind === 'initializer' && isSetUpPerInstance(node) && captures.size + globals.size + children.length > 0;
}
