/** Names the function's free variables. A slot that holds two in turn is named after both, as in `start_code`. */
import { isValidIdentifier } from '@babel/types';
import type * as t from '@babel/types';
import type { FunctionIr } from '../ir/types';
import { GLOBALS_OF_HOLDERS } from './holders';
import { stemOf, type Slot } from './slots';

const MOST_NAMES_IN_ONE = 2;

const isUsable = (name: string): boolean => isValidIdentifier(name) && name !== 'eval' && name !== 'async';

/** A function that defines a method gains a store to its `name$method` after it has been written. */
const unlikeAHolder = (name: string): string => name.replaceAll('$method', '_method');

function stemOfSlot(slot: Slot): string {
  const stems = new Set(slot.map(({ variable }) => stemOf(variable)));
  return stems.size > MOST_NAMES_IN_ONE ? 'tmp' : [...stems].join('_');
}

/** `reserved` are the outer names that the function or one inside it mentions. */
export function chooseNames(fn: FunctionIr, slots: readonly Slot[], reserved: ReadonlySet<string>): void {
  // A `var arguments` would not start as undefined.
  const taken = new Set([...reserved, ...GLOBALS_OF_HOLDERS, 'arguments']);
  for (const variable of fn.variables) if (variable.pinned) taken.add(variable.name);
  const sourceNames = new Set(slots.flat().flatMap(({ variable }) => (variable.role === 'local' ? variable.name : [])));
  const counts = new Map<string, number>();
  for (const slot of slots) {
    const wanted = stemOfSlot(slot);
    const isOwn = slot.some(({ variable }) => variable.role === 'local' && variable.name === wanted);
    const stem = isOwn && !taken.has(wanted) ? wanted : unlikeAHolder(wanted);
    let name = stem;
    while (taken.has(name) || (!(isOwn && name === wanted) && (sourceNames.has(name) || !isUsable(name)))) {
      counts.set(stem, (counts.get(stem) ?? 1) + 1);
      name = `${stem}${/\d$/.test(stem) ? '_' : ''}${counts.get(stem)}`;
    }
    taken.add(name);
    for (const { mentions } of slot) for (const node of mentions) (node as t.Identifier).name = name;
  }
}
