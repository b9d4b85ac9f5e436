/**
 * Decides which variables share a name, and so a slot in the engine's frame. Interpreters clear every slot on each call.
 */
import { COST } from '../analysis/cost';
import type { Variable } from '../ir/types';
import type { Tenant } from './stretches';

/** Variables whose stretches do not overlap, in order. */
export type Slot = Tenant[];

/** Shared names are harder to read, so the frame must be larger than this, and lose so many slots and this share of a call's cost. */
const SMALL_FRAME = 8;
const FEWEST_SAVED = 2;
const LEAST_SHARE = 0.005;
/** Keeps the search for a free slot from growing with the square of a huge function. */
const LARGEST_FRAME = 2000;

export const stemOf = ({ role, name }: Variable): string => (role === 'temporary' ? 'tmp' : name);

type FamilyOf = (variable: Variable) => string;

const byName: FamilyOf = (variable) => `${variable.role === 'local'} ${stemOf(variable)}`;
const byOrigin: FamilyOf = (variable) => (variable.role === 'local' ? variable.name : '');
const byNothing: FamilyOf = () => '';

function pack(tenants: readonly Tenant[], familyOf: FamilyOf): Slot[] {
  const slots: Slot[] = [];
  const families = new Map<string, Slot[]>();
  for (const tenant of tenants) {
    const { variable, start } = tenant;
    const family = families.get(familyOf(variable)) ?? [];
    families.set(familyOf(variable), family);
    const free = family.filter((slot) => slot.at(-1)!.end < start);
    const slot = free.find((others) => stemOf(others.at(-1)!.variable) === stemOf(variable)) ?? free[0];
    if (slot) slot.push(tenant);
    else family.push((slots[slots.length] = [tenant]));
  }
  return slots;
}

/**
 * Namesakes always share. If `callCost` is given and the slots are a fair part of it, so do the optimiser's variables, and
 * then the source's own.
 */
export function assignSlots(tenants: readonly Tenant[], callCost: number | undefined): Slot[] {
  let slots = pack(tenants, byName);
  if (callCost === undefined) return slots;
  const leastSaved = Math.max(FEWEST_SAVED, (LEAST_SHARE * callCost) / COST.slot);
  for (const familyOf of [byOrigin, byNothing]) {
    if (slots.length <= SMALL_FRAME || slots.length > LARGEST_FRAME) break;
    const fewer = pack(tenants, familyOf);
    if (slots.length - fewer.length >= leastSaved) slots = fewer;
  }
  return slots;
}
