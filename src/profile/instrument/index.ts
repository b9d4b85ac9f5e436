/** Adds counting code to a program. */
import { createHash } from 'node:crypto';
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import { asciiJson, inStoredOrder } from '../format';
import type { ParsedFile } from '../match';
import { outlineProgram, type Outline } from '../outline';
import { planCounters } from '../outline/flow';
import { childKeys, childrenOf, fieldsOf } from '../outline/syntax';
import { portablePath } from '../paths';
import { groupBy } from '../recording';
import { checkRuntimeSource } from './check-runtime';
import { Checker } from './checks';
import { isInstrumented, namesFor, runtimeSource, type FunctionEntry, type RuntimeNames } from './runtime';

/** The functions that counting code would disturb. The optimiser leaves them alone too. */
function untouchableFunctions(program: t.Program): Set<t.Node> {
  const untouchable = new Set<t.Node>();
  const visit = (node: t.Node, owner: t.Node, sealed: boolean): void => {
    if (t.isFunction(node)) {
      // A directive hands the function to another compiler, such as that of asm.js or of worklets.
      sealed ||=
        t.isBlockStatement(node.body) && node.body.directives.some(({ value }) => value.value !== 'use strict');
      owner = node;
    }
    // The object of a `with` would be asked for the name of the counters.
    sealed ||= t.isWithStatement(node);
    if (sealed) untouchable.add(owner);
    for (const child of childrenOf(node)) visit(child, owner, sealed);
  };
  visit(program, program, false);
  return untouchable;
}

function parseStatements(source: string): t.Statement[] {
  const { program } = parse(source);
  // Without locations, source maps attribute none of this to the user's code.
  t.removePropertiesDeep(program);
  return program.body;
}

/** Returns what stands in the node's place once `increments` run at its start. */
function countAtStart(node: t.Node, increments: t.Expression[]): t.Node {
  const statements = increments.map((increment) => t.expressionStatement(increment));
  if (t.isSwitchCase(node)) node.consequent.unshift(...statements);
  else if (t.isCatchClause(node)) node.body.body.unshift(...statements);
  else if (t.isBlockStatement(node)) node.body.unshift(...statements);
  else if (t.isStatement(node)) return t.blockStatement([...statements, node]);
  else return t.sequenceExpression([...increments, node as t.Expression]);
  return node;
}

/** Replaces each node below `node`, children first, with what `replace` returns for it. */
function rewrite(node: t.Node, replace: (node: t.Node) => t.Node): t.Node {
  const fields = fieldsOf(node);
  for (const key of childKeys(node)) {
    const field = fields[key];
    if (Array.isArray(field)) field.forEach((child, index) => (field[index] = child && rewrite(child, replace)));
    else if (field) fields[key] = rewrite(field, replace);
  }
  return replace(node);
}

/** A function may be called before its module has run, or be turned into a string and run where neither name exists. */
function prologueOf({ local, variable, loader }: RuntimeNames, mode: true | 'check'): t.VariableDeclaration {
  const standIn = mode === 'check' ? '{ see: function (value) { return value; } }' : '[]';
  const early = `typeof ${loader} === 'function' ? ${loader}() : ${standIn}`;
  const [declaration] = parseStatements(
    `var ${local} = typeof ${variable} === 'undefined' ? (${early}) : ${variable};`,
  );
  return declaration as t.VariableDeclaration;
}

function prepend(fn: t.Function, statements: t.Statement[]): void {
  if (!t.isBlockStatement(fn.body)) fn.body = t.blockStatement([t.returnStatement(fn.body)]);
  if (t.isArrowFunctionExpression(fn)) fn.expression = false;
  fn.body.body.unshift(...statements);
}

/** Changes the program in place, before other plugins lower it. The caller crawls the scope again. */
export function instrumentProgram(file: ParsedFile, mode: true | 'check', optedOut: readonly t.Node[] = []): void {
  const { program } = file;
  if (isInstrumented(file.code)) return;
  const untouchable = new Set([...untouchableFunctions(program), ...optedOut]);
  const outlines = outlineProgram(program).filter(({ node }) => !untouchable.has(node));

  const path = portablePath(file.filename, file.cwd);
  const digest = createHash('sha256').update(`${mode} ${path}\n${file.code}`).digest('hex');
  const names = namesFor(digest);
  const checker = mode === 'check' ? new Checker(program, names.local) : undefined;

  const counted: t.Node[] = [];
  const describe = (outline: Outline): FunctionEntry => {
    const { counters, derived } = planCounters(outline);
    const firstCounter = counted.push(outline.node) - 1;
    for (const { node } of counters) counted.push(node);
    return {
      head: asciiJson({ name: outline.name, structure: outline.structure }).slice(0, -1),
      firstCounter,
      counted: [0, ...counters.map(({ slot }) => slot)],
      derived: derived.map(({ slot, terms }) => [slot, ...[...terms].flat()]),
      sites: checker ? [checker.register(outline), outline.sites.length] : null,
    };
  };
  const functions = inStoredOrder(outlines).map(describe);

  const entries = new Set(functions.map(({ firstCounter }) => firstCounter));
  const countersAt = groupBy(counted.keys(), (index) => counted[index]);
  const increment = (index: number): t.Expression =>
    t.updateExpression('++', t.memberExpression(t.identifier(names.local), t.numericLiteral(index), true));
  const prologue = prologueOf(names, mode);
  rewrite(program, (node) => {
    const indices = countersAt.get(node) ?? [];
    // A function expression can be an arm too, which is counted from outside.
    const entry = indices.find((index) => entries.has(index));
    if (entry !== undefined && t.isFunction(node)) {
      const declaration = t.cloneNode(prologue);
      for (const name of checker?.temporariesOf(node) ?? []) {
        declaration.declarations.push(t.variableDeclarator(t.identifier(name)));
      }
      prepend(node, [declaration, t.expressionStatement(increment(entry))]);
    }
    const checked = checker?.rewrite(node) ?? node;
    const increments = indices.filter((index) => index !== entry).map(increment);
    return increments.length > 0 ? countAtStart(checked, increments) : checked;
  });

  const checks = checker ? checkRuntimeSource(checker.siteCount) : '';
  program.body.unshift(
    ...parseStatements(runtimeSource({ names, path, functions, counterCount: counted.length, checks })),
  );
}
