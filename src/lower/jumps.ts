/** Lowers `break` and `continue`, and the rare statements that are kept whole with their jumps redirected. */
import type * as t from '@babel/types';
import { forEachChild } from '../scope/syntax';
import type { Builder } from './builder';
import { keep } from './fragments';

type Jump = t.BreakStatement | t.ContinueStatement;

export function lowerJump(builder: Builder, node: Jump): void {
  const label = node.label?.name;
  const isBreak = node.type === 'BreakStatement';
  const target = builder.jumpTargets.findLast((candidate) => {
    if (!isBreak && !candidate.continueTo) return false;
    return label === undefined ? candidate.takesBareBreak : candidate.labels.includes(label);
  })!;
  if (isBreak) builder.leaveTo(target.breakTo, target.breakDepth);
  else builder.leaveTo(target.continueTo!, target.continueDepth!);
}

function findExits(node: t.Node, labels: readonly string[], inLoop: boolean, inSwitch: boolean, exits: Jump[]): void {
  if (node.type === 'BreakStatement' || node.type === 'ContinueStatement') {
    const staysInside = node.label
      ? labels.includes(node.label.name)
      : inLoop || (inSwitch && node.type === 'BreakStatement');
    if (!staysInside) exits.push(node);
  } else if (/Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) {
    const inner = node.type === 'LabeledStatement' ? [...labels, node.label.name] : labels;
    const isLoop = /^(For|While|DoWhile)/.test(node.type);
    forEachChild(node, (child) =>
      findExits(child, inner, inLoop || isLoop, inSwitch || node.type === 'SwitchStatement', exits),
    );
  }
}

export function lowerVerbatim(builder: Builder, statement: t.Statement, labels: readonly string[]): void {
  const node = labels.reduceRight<t.Statement>(
    (body, name) => ({ type: 'LabeledStatement', label: { type: 'Identifier', name }, body }),
    statement,
  );
  const exits: Jump[] = [];
  findExits(node, [], false, false, exits);
  const [after, ...landings] = [undefined, ...exits].map(() => builder.newBlock());
  builder.end({ op: 'verbatim', ...keep(builder, node, true), exits, targets: [after, ...landings], node });
  exits.forEach((exit, index) => {
    builder.block = landings[index];
    lowerJump(builder, exit);
  });
  builder.block = after;
}
