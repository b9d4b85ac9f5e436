/**
 * Decides which variables share a name, and so a slot in the engine's frame. Interpreters clear every slot on each call.
 */
import { isValidIdentifier } from '@babel/types';
import { COST } from '../analysis/cost';
import type { Variable } from '../ir/types';
import type { Tenant } from './stretches';

/** Variables whose stretches do not overlap, in order. */
export type Slot = Tenant[];

/** Shared names are harder to read, so the frame must be larger than this, and lose so many slots and this share of a call's cost. */
const SMALL_FRAME = 8;
const FEWEST_SAVED = 2;
const LEAST_SHARE = 0.005;
/** Most functions are cold, so on a guess the source's names go only from a frame as large as those of generated code. */
const FEWEST_SAVED_ON_A_GUESS = 24;
/** Keeps the search for a free slot from growing with the square of a huge function. */
const LARGEST_FRAME = 2000;

export interface Sharing {
  callCost: number;
  /** Whether nothing says that the function is hot. */
  isGuess: boolean;
}

/** A pass may name a variable after a property, which can be any text. */
export function stemOf({ role, name }: Variable): string {
  if (role === 'temporary') return 'tmp';
  if (role !== 'inlined' || isValidIdentifier(name, false)) return name;
  return name.replace(/[^\w$]/g, '_').replace(/^(?=\d|$)/, '_');
}

type FamilyOf = (variable: Variable) => string;

const byName: FamilyOf = (variable) => `${variable.role === 'local'} ${stemOf(variable)}`;
const byOrigin: FamilyOf = (variable) => (variable.role === 'local' ? variable.name : '');
const byNothing: FamilyOf = () => '';

function pack(tenants: readonly Tenant[], familyOf: FamilyOf): Slot[] {
  const slots: Slot[] = [];
  const families = new Map<string, Slot[]>();
  for (const tenant of tenants) {
    const { variable, start } = tenant;
    const key = (tenant.namesFunction ? byName : familyOf)(variable);
    const family = families.get(key) ?? [];
    families.set(key, family);
    const free = family.filter((slot) => slot.at(-1)!.end < start);
    const slot = free.find((others) => stemOf(others.at(-1)!.variable) === stemOf(variable)) ?? free[0];
    if (slot) slot.push(tenant);
    else family.push((slots[slots.length] = [tenant]));
  }
  return slots;
}

/** Namesakes always share. With `sharing`, so may the optimiser's variables, and then the source's own. */
export function assignSlots(tenants: readonly Tenant[], sharing: Sharing | undefined): Slot[] {
  let slots = pack(tenants, byName);
  if (!sharing) return slots;
  const fairShare = (LEAST_SHARE * sharing.callCost) / COST.slot;
  for (const familyOf of [byOrigin, byNothing]) {
    if (slots.length <= SMALL_FRAME || slots.length > LARGEST_FRAME) break;
    const fewer = pack(tenants, familyOf);
    const fewest = familyOf === byNothing && sharing.isGuess ? FEWEST_SAVED_ON_A_GUESS : FEWEST_SAVED;
    if (slots.length - fewer.length >= Math.max(fewest, fairShare)) slots = fewer;
  }
  return slots;
}
