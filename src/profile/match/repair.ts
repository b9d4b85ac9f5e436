/**
 * Makes counts agree with one another. Exceptions, a process that ends in the middle of a function and the tools' own
 * approximations all leave counts that do not balance. The counts of the arms are the more direct, so they prevail.
 */
import * as t from '@babel/types';
import type { Outline } from '../outline';
import { planCounters } from '../outline/flow';
import { groupBy, type Counts } from '../recording';

type Count = number | null;

function balanceIf([whole, taken, other]: Count[], hasElse: boolean): Count[] {
  if (!hasElse) return [whole !== null && taken !== null ? Math.max(whole, taken) : whole, taken];
  if (taken !== null && other !== null) return [taken + other, taken, other];
  const known = taken ?? other;
  if (whole === null || known === null) return [whole, taken, other];
  const rest = Math.max(whole - known, 0);
  return [known + rest, taken ?? rest, other ?? rest];
}

/** `counts` are those of the statement itself, then of each way out of it. */
function balance(statement: t.Node, counts: Count[]): Count[] {
  const [whole, ...arms] = counts;
  if (t.isIfStatement(statement)) return balanceIf(counts, Boolean(statement.alternate));
  if (whole === null) return counts;
  const busiest = arms.reduce<number>((most, count) => Math.max(most, count ?? 0), 0);
  if (t.isSwitchStatement(statement)) return [Math.max(whole, busiest), ...arms];
  if (!t.isLoop(statement)) return counts;
  const turns = t.isDoWhileStatement(statement) && arms[0] !== null ? Math.max(arms[0], whole) : arms[0];
  return [Math.max(whole, Math.sign(busiest)), turns];
}

/**
 * No statement begins more often than flow can reach it. V8 overshoots here: after a `?:` or a chain of `&&`, it may
 * give the statements that follow the count of the block around them, whatever has returned in between.
 */
function capByFlow(outline: Outline, { calls, counts }: Counts): Count[] {
  const slots = [calls, ...counts];
  for (const { slot, terms } of planCounters(outline).derived) {
    const { node, owner } = outline.points[slot - 1];
    const reaching = [...terms].reduce((sum, [other, times]) => sum + times * (slots[other] ?? NaN), 0);
    // A sum below zero shows that the terms are wrong themselves.
    if (node === owner && reaching >= 0 && reaching < (slots[slot] ?? 0)) slots[slot] = reaching;
  }
  return slots.slice(1);
}

export function repair(outline: Outline, recorded: Counts): Counts {
  if (recorded.counts.length === 0) return recorded;
  // Counting may have begun while the function was already running.
  const calls = recorded.calls || Number(recorded.counts.some(Boolean));
  const capped = capByFlow(outline, { calls, counts: recorded.counts });
  const byOwner = groupBy(capped.keys(), (index) => outline.points[index].owner);
  const counts = [...byOwner].flatMap(([owner, indices]) =>
    balance(
      owner,
      indices.map((index) => capped[index]),
    ),
  );
  return { ...recorded, calls, counts };
}
