/** What was done to a function, what was refused, and what would let that through. */
import type { Remark } from '../types';
import { html, note, type Child } from './dom';

type Unlock = NonNullable<Remark['unlock']>;

export const UNLOCKS: Record<Unlock, { need: string; flag: string }> = {
  maxGrowth: { need: 'a larger budget', flag: '--max-growth' },
  profile: { need: 'a profile', flag: '--profile' },
  plainProperties: { need: 'an assumption', flag: '--assume plainProperties' },
  pureCoercion: { need: 'an assumption', flag: '--assume pureCoercion' },
  standardBuiltins: { need: 'an assumption', flag: '--assume standardBuiltins' },
  stringMethods: { need: 'an assumption', flag: '--assume standardBuiltins,stringMethods' },
};

export function remarksView(remarks: readonly Remark[], linkTo: (line: number) => Child): HTMLElement {
  if (remarks.length === 0) return note('No candidates were found.');
  // Copies of a block give the same remark many times.
  const counts = new Map<string, { remark: Remark; times: number }>();
  for (const remark of remarks.toSorted((a, b) => a.outcome.localeCompare(b.outcome) || a.line - b.line)) {
    const key = JSON.stringify(remark);
    counts.set(key, { remark, times: (counts.get(key)?.times ?? 0) + 1 });
  }
  const rows = html('tbody');
  for (const { remark, times } of counts.values()) {
    const { outcome, line, pass, message, unlock } = remark;
    const cells: Child[][] = [
      [html('span', { class: `badge ${outcome}` }, outcome)],
      [linkTo(line)],
      [pass],
      [...withCode(message), times > 1 && ` (${times} times)`],
      unlock ? [`Needs ${UNLOCKS[unlock].need}: `, html('code', {}, UNLOCKS[unlock].flag)] : [],
    ];
    rows.append(html('tr', {}, ...cells.map((cell) => html('td', {}, ...cell))));
  }
  return html('div', { class: 'remarks' }, html('table', {}, rows));
}

/** Messages put names from the source between backticks. */
function withCode(message: string): Child[] {
  return message.split('`').map((part, index) => (index % 2 === 1 ? html('code', {}, part) : part));
}
