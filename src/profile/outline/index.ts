/**
 * What a profile knows a function by: its name, a hash of its structure, and the numbering of the places that have
 * counts. All three are part of the stored format, so a change here needs a new format version.
 */
import { createHash } from 'node:crypto';
import * as t from '@babel/types';
import { nameOf, placeOf, shortNameOf } from './names';
import { childKeys, fieldsOf, runsApart, isErased, keyName, unwrap, withoutBundlerSuffix } from './syntax';

/** A place that has a count: a branching statement (`owner` is the node itself), or one of the ways out of `owner`. */
export interface Point {
  node: t.Node;
  owner: t.Node;
}

export interface Outline {
  node: t.Function;
  parent: Outline | undefined;
  /** Such as `Parser.parse/map()`: the names of the enclosing functions, then its own. */
  name: string;
  shortName: string;
  /** Blind to layout, types, the function's own name and the insides of nested functions. */
  structure: string;
  points: Point[];
  /** The places at which an assumption can fail. */
  sites: t.Node[];
}

/** The function being outlined. Parameters and class fields are part of its structure but have no counts. */
interface Context {
  outline: Outline | undefined;
  tokens: string[];
  counted: boolean;
}

const NEVER_COERCING = new Set(['===', '!==', 'instanceof', '=', '&&=', '||=', '??=', '|>']);

function isSite(node: t.Node): boolean {
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
    case 'ObjectPattern':
    case 'UpdateExpression':
    case 'TemplateLiteral':
      return true;
    case 'BinaryExpression':
    case 'AssignmentExpression':
      return !NEVER_COERCING.has(node.operator);
    case 'UnaryExpression':
      return node.operator === '+' || node.operator === '-' || node.operator === '~';
    default:
      return false;
  }
}

function countedNodesOf(node: t.Node): t.Node[] {
  if (t.isIfStatement(node)) return [node, node.consequent, ...(node.alternate ? [node.alternate] : [])];
  if (t.isLoop(node)) return [node, node.body];
  if (t.isSwitchStatement(node)) return [node, ...node.cases];
  if (t.isConditionalExpression(node)) return [node.consequent, node.alternate];
  if (t.isLogicalExpression(node)) return [node.right];
  return t.isTryStatement(node) && node.handler ? [node.handler] : [];
}

/** What a node says besides its type and its children. */
function detailOf(node: t.Node): string {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return withoutBundlerSuffix(node.name);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'DirectiveLiteral':
      return JSON.stringify(node.value);
    case 'BigIntLiteral':
      return BigInt(node.value).toString();
    case 'RegExpLiteral':
      return `${node.pattern}/${[...node.flags].sort().join('')}`;
    case 'TemplateElement':
      return JSON.stringify(node.value.cooked ?? node.value.raw);
    case 'JSXText':
      return node.value.trim().replace(/\s+/g, ' ');
    default: {
      const { operator, kind, computed, prefix, delegate, async, generator } = node as unknown as Record<
        string,
        unknown
      >;
      return [operator, kind, ...[computed, prefix, delegate, async, generator].map((flag) => flag || '')].join();
    }
  }
}

/** Lists the functions of a program, each before those that it holds. */
export function outlineProgram(program: t.Program): Outline[] {
  const outlines: Outline[] = [];

  function visitFunction(node: t.Function, place: string, outer: Context): void {
    // A declaration or a method can come and go without changing what its parent does.
    if (t.isExpression(node)) outer.tokens.push('function');
    if (t.isMethod(node) && node.computed) visit(node.key, '', outer);

    const ownName = nameOf(node, place);
    const outline: Outline = {
      node,
      parent: outer.outline,
      name: outer.outline ? `${outer.outline.name}/${ownName}` : ownName,
      shortName: shortNameOf(ownName),
      structure: '',
      points: [],
      sites: [],
    };
    outlines.push(outline);
    const tokens = [`${Boolean(node.async)},${Boolean(node.generator)}`];
    for (const parameter of node.params) visit(parameter, '', { outline, tokens, counted: false });
    tokens.push('=>');
    visit(node.body, '', { outline, tokens, counted: true });
    outline.structure = createHash('sha256').update(tokens.join('\n')).digest('hex').slice(0, 12);
  }

  function visit(wrapped: t.Node, place: string, context: Context): void {
    const node = unwrap(wrapped);
    if (isErased(node)) return;
    if (t.isFunction(node)) return visitFunction(node, place, context);
    if (runsApart(node)) context = { ...context, counted: false };

    const { outline, tokens } = context;
    if (outline && context.counted) {
      for (const counted of countedNodesOf(node)) outline.points.push({ node: counted, owner: node });
      if (isSite(node)) outline.sites.push(node);
    }
    // Every field is closed by a token, so a block needs none: braces around one statement are only style.
    if (t.isBlockStatement(node)) {
      for (const statement of node.body) visit(statement, '', context);
      return;
    }
    if (outline) tokens.push(node.type, detailOf(node));
    for (const key of childKeys(node)) {
      const field = fieldsOf(node)[key];
      for (const child of Array.isArray(field) ? field : [field]) {
        if (child && key === 'key' && !('computed' in node && node.computed)) tokens.push(keyName(child) ?? '');
        else if (child) visit(child, placeOf(child, node, place), context);
        else if (Array.isArray(field)) tokens.push('hole');
      }
      // Versions of Babel differ in which empty fields a node has.
      if (Array.isArray(field) ? field.length > 0 : field) tokens.push(`/${key}`);
    }
  }

  visit(program, '', { outline: undefined, tokens: [], counted: false });
  return outlines;
}
