/** The syntax of each instruction, given the expressions of its operands. */
import type * as t from '@babel/types';
import type { Instruction, InstructionOf, KeyStyle } from '../ir/types';
import { isMember, isWrapper, unwrap, userOf } from '../scope/syntax';
import { isInDynamicScope } from '../scope/types';
import { Unwritable, type EmitContext } from './context';
import { assign, bareValue, binary, declaration, name, sequence, unary, update } from './nodes';
import { orderedComparisons } from './tests';

type Expression = t.Expression;

const COMPOUND = new Set(['+', '-', '*', '/', '%', '**', '&', '|', '^', '<<', '>>', '>>>']);

/** Conversions written out in full, which shed their wrapping when they land in the syntax that they came from. */
const conversions = new WeakMap<t.Node, Expression>();
const unconverted = (node: Expression): Expression => conversions.get(node) ?? node;

export function member(object: Expression, key: Expression, style: KeyStyle): t.MemberExpression {
  if (style === 'computed') return { type: 'MemberExpression', object, property: key, computed: true };
  const text = (key as t.StringLiteral).value;
  const property = style === 'name' ? name(text) : ({ type: 'PrivateName', id: name(text.slice(1)) } as const);
  return { type: 'MemberExpression', object, property, computed: false };
}

/** A callee that gets no `this`, and is not a direct `eval`. */
function plainCallee(callee: Expression): Expression {
  const isSpecial =
    callee.type.endsWith('MemberExpression') || (callee.type === 'Identifier' && callee.name === 'eval');
  return isSpecial ? bareValue(callee) : callee;
}

/** The same for `?.()`. Where esbuild both minifies and lowers it, `(0, o.f)?.()` would get `o` as its `this`. */
export function optionalCallee(context: EmitContext, callee: Expression): Expression {
  // In a namespace, TypeScript may write a name as a member.
  const mayBeMember =
    /(Member|Sequence)Expression$/.test(callee.type) ||
    (callee.type === 'Identifier' && isInDynamicScope(context.fn.unit.outerScope));
  return mayBeMember ? assign(context.identifier(context.temporary(0)), callee) : plainCallee(callee);
}

/** In a namespace, TypeScript writes the call `f()` of an exported variable as `Namespace.f()`. */
function mayGainThis({ fn, variableOf }: EmitContext, { node }: Instruction, callee: Expression): boolean {
  const variable = variableOf.get(callee);
  if (variable?.role !== 'outer' || node?.type !== 'CallExpression' || !isInDynamicScope(fn.unit.outerScope))
    return false;
  const direct = fn.world.scopes.referenceOf.get(unwrap(node.callee));
  return direct?.node.name !== variable.name || direct.binding !== variable.binding;
}

/** The operator, if `value` has the form `target op rest` and so can be written `target op= rest`. */
export function compoundForm(value: Expression, isTarget: (left: t.Node) => boolean): t.BinaryExpression | undefined {
  return value.type === 'BinaryExpression' && COMPOUND.has(value.operator) && isTarget(value.left) ? value : undefined;
}

export function assignName(context: EmitContext, target: t.Identifier, value: Expression): Expression {
  const variable = context.variableOf.get(target);
  const compound = compoundForm(value, (left) => context.variableOf.get(left) === variable);
  const assignment = compound ? assign(target, compound.right, `${compound.operator}=`) : assign(target, value);
  assignment.loc = value.loc;
  return assignment;
}

function withSpread(
  context: EmitContext,
  args: Expression[],
  spread: readonly number[],
): (Expression | t.SpreadElement)[] {
  if (spread.some((index) => !conversions.has(args[index])) && !context.fn.world.facts.hasPlainPrototypes())
    throw new Unwritable('a spread would iterate twice, in a file that may have changed how arrays do');
  return args.map((arg, index) =>
    spread.includes(index) ? { type: 'SpreadElement', argument: unconverted(arg) } : arg,
  );
}

function template(texts: readonly t.TemplateElement['value'][], expressions: Expression[]): Expression {
  const quasis = texts.map((value, index): t.TemplateElement => ({
    type: 'TemplateElement',
    value,
    tail: index === expressions.length,
  }));
  return { type: 'TemplateLiteral', quasis, expressions };
}

function convert(context: EmitContext, to: InstructionOf<'convert'>['to'], argument: Expression): Expression {
  if (to === 'numeric') return throughTemporary(context, argument, '++', false);
  const spread: t.SpreadElement = { type: 'SpreadElement', argument };
  const empty = { raw: '', cooked: '' };
  let node: Expression;
  if (to === 'string') node = template([empty, empty], [argument]);
  else if (to === 'items') node = { type: 'ArrayExpression', elements: [spread] };
  else node = { type: 'ObjectExpression', properties: [spread] };
  conversions.set(node, argument);
  return node;
}

/** No operator but `++` and `--` converts to a number or a BigInt, whichever fits, and they need a variable. */
function throughTemporary(context: EmitContext, value: Expression, operator: '++' | '--', prefix: boolean): Expression {
  const temporary = context.temporary(2);
  return sequence([
    assign(context.identifier(temporary), value),
    update(operator, prefix, context.identifier(temporary)),
  ]);
}

function partsOf({ isShallow }: InstructionOf<'object' | 'array'>, args: Expression[]): Expression[] {
  const isLiteral = (arg: Expression): boolean => /^(Object|Array)Expression$/.test(arg.type) && !conversions.has(arg);
  return isShallow ? args.map((arg) => (isLiteral(arg) ? bareValue(arg) : arg)) : args;
}

/** V8 makes a function that is written straight into a property in its old generation, where it keeps garbage alive. */
function storedValue({ fn }: EmitContext, value: Expression): Expression {
  const unit = fn.world.scopes.unitOf.get(value);
  if (unit?.kind !== 'function') return value;
  const user = userOf(unit.site);
  return user.type === 'AssignmentExpression' && isMember(unwrap(user.left)) ? value : bareValue(value);
}

function object(context: EmitContext, { parts }: InstructionOf<'object'>, args: Expression[]): Expression {
  let next = 0;
  const properties = parts.map((part): t.ObjectExpression['properties'][number] => {
    if (part.kind === 'spread') return { type: 'SpreadElement', argument: unconverted(args[next++]) };
    if (part.kind === 'method') return context.place(part.node);
    const { key, computed, loc, leadingComments, shorthand } = part.node;
    return { type: 'ObjectProperty', key: { ...key }, value: args[next++], computed, shorthand, loc, leadingComments };
  });
  return { type: 'ObjectExpression', properties };
}

export function declare(context: EmitContext, instruction: InstructionOf<'declare'>, value?: Expression): t.Statement {
  const target = context.copy(instruction.target);
  const node = instruction.keyword ? declaration(instruction.keyword, [target, value]) : (target as t.Statement);
  context.declarations.add(node);
  return node;
}

/** A cast would hide from the writer that this is a name, a member or an anonymous function. Its annotations move inwards. */
function withoutWrappers(node: Expression): Expression {
  if (!isWrapper(node)) return node;
  const inner = withoutWrappers(node.expression);
  // A nested function is no copy, so an earlier attempt may have given it these already.
  inner.leadingComments = [...new Set([...(node.leadingComments ?? []), ...(inner.leadingComments ?? [])])];
  return inner;
}

export function expressionOf(context: EmitContext, instruction: Instruction, args: Expression[]): Expression {
  const [first, second] = args;
  switch (instruction.op) {
    case 'copy':
      return first;
    case 'unary': {
      // `typeof` would forgive an undeclared name, which the source's plain read did not.
      const variable = context.variableOf.get(first);
      const mayBeUndeclared =
        variable?.storage === 'cell' && variable.role === 'outer' && variable.binding?.exposed !== false;
      return unary(
        instruction.operator,
        instruction.operator === 'typeof' && mayBeUndeclared ? bareValue(first) : first,
      );
    }
    case 'binary': {
      const node = binary(instruction.operator, first, second);
      if (instruction.isOrdered) orderedComparisons.add(node);
      return node;
    }
    case 'convert':
      return convert(context, instruction.to, first);
    case 'step':
      return throughTemporary(context, first, instruction.operator, true);
    case 'read':
      return context.identifier(instruction.cell);
    case 'write':
      return assignName(context, context.identifier(instruction.cell), first);
    case 'update-cell':
      return update(instruction.operator, instruction.prefix, context.identifier(instruction.cell));
    case 'unpack':
      // Only a declaration may have a type.
      return assign(
        Object.assign(unwrap(context.copy(instruction.pattern)), { typeAnnotation: null, optional: null }),
        args.at(-1)!,
      );
    case 'load':
      return member(first, second, instruction.style);
    case 'store':
      return assign(member(first, second, instruction.style), storedValue(context, args[2]));
    case 'update-property':
      return update(instruction.operator, instruction.prefix, member(first, second, instruction.style));
    case 'modify':
      return assign(first, second, `${instruction.operator}=`);
    case 'call':
    case 'construct': {
      const list = withSpread(context, args, instruction.spread).slice(1);
      if (instruction.op === 'construct')
        return { type: 'NewExpression', callee: first, arguments: list, typeParameters: null };
      const callee = instruction.method
        ? first
        : plainCallee(mayGainThis(context, instruction, first) ? bareValue(first) : first);
      return { type: 'CallExpression', callee, arguments: list };
    }
    case 'array':
      return { type: 'ArrayExpression', elements: withSpread(context, partsOf(instruction, args), instruction.spread) };
    case 'object':
      return object(context, instruction, partsOf(instruction, args));
    case 'template':
      return template(
        instruction.quasis.map(({ value }) => value),
        args.map(unconverted),
      );
    case 'closure':
      return context.named(context.place(instruction.unit.node as t.FunctionExpression), instruction.name);
    case 'suspend':
      if (instruction.how === 'await') return { type: 'AwaitExpression', argument: first };
      return { type: 'YieldExpression', delegate: instruction.how === 'yield*', argument: first };
    case 'opaque':
      return context.named(withoutWrappers(context.copy(instruction.fragment)), instruction.name);
    case 'declare':
    case 'function':
      throw new Error(`a ${instruction.op} is not an expression`);
  }
}
