/** Adds counting code to a program. */
import { createHash } from 'node:crypto';
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import { insertBelowHeader } from '../../scope/header';
import { asciiJson, inStoredOrder } from '../format';
import type { ParsedFile } from '../match';
import { outlineProgram } from '../outline';
import { planCounters } from '../outline/flow';
import { childKeys, childrenOf, fieldsOf } from '../outline/syntax';
import { portablePath } from '../paths';
import { checkRuntimeSource } from './check-runtime';
import { Checker } from './checks';
import { Counters, incrementOf } from './counters';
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

/**
 * A function may be called before its module has run, or be turned into a string and run where neither name exists.
 * A test for `'object'` would be lowered to a call of a helper, which does not exist there either.
 */
function prologueOf(
  { local, variable, loader }: RuntimeNames,
  bank: number,
  mode: true | 'check',
): t.VariableDeclaration {
  const standIn = mode === 'check' ? '{ see: function (value) { return value; } }' : '{}';
  const early = `typeof ${loader} === 'function' ? ${loader}(${bank}) : ${standIn}`;
  const [declaration] = parseStatements(
    `var ${local} = typeof ${variable}_${bank} !== 'undefined' ? ${variable}_${bank} : ${early};`,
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

  const counters = new Counters();
  const functions = inStoredOrder(outlines).map((outline): FunctionEntry => {
    const plan = planCounters(outline);
    const { bank, index } = counters.allocate(
      outline.node,
      plan.counters.map(({ node }) => node),
    );
    return {
      head: asciiJson({ name: outline.name, structure: outline.structure }).slice(0, -1),
      bank,
      firstCounter: index,
      counted: [0, ...plan.counters.map(({ slot }) => slot)],
      derived: plan.derived.map(({ slot, terms }) => [slot, ...[...terms].flat()]),
      sites: checker ? [checker.register(outline), outline.sites.length] : null,
    };
  });

  const { bankSizes } = counters;
  const prologues = bankSizes.map((_, bank) => prologueOf(names, bank, mode));
  rewrite(program, (node) => {
    const entry = counters.at(node).find(({ isEntry }) => isEntry);
    if (entry && t.isFunction(node)) {
      const prologue = t.cloneNode(prologues[entry.bank]);
      for (const name of checker?.temporariesOf(node) ?? []) {
        prologue.declarations.push(t.variableDeclarator(t.identifier(name)));
      }
      prepend(node, [prologue, t.expressionStatement(incrementOf(entry, names.local))]);
    }
    const checked = checker?.rewrite(node) ?? node;
    // A function expression can be an arm too, which is counted from outside.
    const increments = counters
      .at(node)
      .flatMap((counter) => (counter.isEntry ? [] : incrementOf(counter, names.local)));
    return increments.length > 0 ? countAtStart(checked, increments) : checked;
  });

  const checks = checker ? checkRuntimeSource(checker.siteCount, checker.unchecked) : '';
  insertBelowHeader(program, parseStatements(runtimeSource({ names, path, functions, bankSizes, checks })));
}
