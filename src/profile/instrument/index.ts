/** Adds counting code to a program. */
import { createHash } from 'node:crypto';
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import { asciiJson, inStoredOrder } from '../format';
import type { ParsedFile } from '../match';
import { outlineProgram, type Outline } from '../outline';
import { childKeys, childrenOf, fieldsOf } from '../outline/syntax';
import { portablePath } from '../paths';
import { groupBy } from '../recording';
import { planCounters } from './plan';
import { runtimeSource } from './runtime';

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

export function instrumentProgram(file: ParsedFile, mode: true | 'check'): void {
  const { program } = file;
  const isInstrumented = program.body.some(
    (node) => t.isFunctionDeclaration(node) && node.id?.name.startsWith('__pathwiseLoad'),
  );
  const untouchable = untouchableFunctions(program);
  const outlines = outlineProgram(program).filter(({ node }) => !untouchable.has(node));
  if (isInstrumented) return;

  const path = portablePath(file.filename, file.cwd);
  // Scripts share one scope, so each file's names are its own.
  const suffix = createHash('sha256').update(`${mode} ${path}\n${file.code}`).digest('hex').slice(0, 10);
  const [variable, loader, local] = ['Counters', 'Load', ''].map((role) => `__pathwise${role}_${suffix}`);
  const increment = (index: number): t.Expression =>
    t.updateExpression('++', t.memberExpression(t.identifier(local), t.numericLiteral(index), true));

  const counters: { node: t.Node; index: number }[] = [];
  const entryCounters = new Map<t.Node, number>();
  const describe = (outline: Outline): unknown[] => {
    const plan = planCounters(outline);
    const first = counters.length + entryCounters.size;
    entryCounters.set(outline.node, first);
    plan.counters.forEach(({ node }, index) => counters.push({ node, index: first + 1 + index }));
    return [
      asciiJson({ name: outline.name, structure: outline.structure }).slice(0, -1),
      first,
      [0, ...plan.counters.map(({ slot }) => slot)],
      plan.derived.map(({ slot, terms }) => [slot, ...[...terms].flat()]),
    ];
  };
  const functions = inStoredOrder(outlines).map(describe);

  // A function may be called before its module has run, or be turned into a string and run where neither name exists.
  const [prologue] = parseStatements(
    `var ${local} = typeof ${variable} === 'undefined' ? (typeof ${loader} === 'function' ? ${loader}() : []) : ${variable};`,
  );
  const countersAt = groupBy(counters, ({ node }) => node);
  rewrite(program, (node) => {
    const entry = entryCounters.get(node);
    if (entry !== undefined && t.isFunction(node)) {
      if (!t.isBlockStatement(node.body)) node.body = t.blockStatement([t.returnStatement(node.body)]);
      if (t.isArrowFunctionExpression(node)) node.expression = false;
      node.body.body.unshift(t.cloneNode(prologue), t.expressionStatement(increment(entry)));
    }
    const increments = countersAt.get(node)?.map(({ index }) => increment(index));
    return increments ? countAtStart(node, increments) : node;
  });

  const runtime = runtimeSource({
    variable,
    loader,
    id: asciiJson(`${path}\n${suffix}`),
    path: asciiJson(asciiJson(path)),
    functions: asciiJson(asciiJson(functions)),
    counterCount: counters.length + entryCounters.size,
    checks: '',
  });
  program.body.unshift(...parseStatements(runtime));
}
