/**
 * Makes counts agree with one another. Exceptions, a process that ends in the middle of a function and the tools' own
 * approximations all leave counts that do not balance. The counts of the arms are the more direct, so they prevail.
 */
import * as t from '@babel/types';
import type { Outline } from '../outline';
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

export function repair({ points }: Outline, recorded: Counts): Counts {
  if (recorded.counts.length === 0) return recorded;
  const byOwner = groupBy(points.keys(), (index) => points[index].owner);
  const counts = [...byOwner].flatMap(([owner, indices]) =>
    balance(
      owner,
      indices.map((index) => recorded.counts[index]),
    ),
  );
  // Counting may have begun while the function was already running.
  return { ...recorded, counts, calls: recorded.calls || Number(counts.some(Boolean)) };
}
