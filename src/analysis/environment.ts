/** A fact for each slot, in chunks that environments share, so that a large function's blocks cost little each. */
import { join, type Fact } from '../values/fact';

const CHUNK_BITS = 4;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;

export class Environment {
  private constructor(private readonly chunks: readonly (readonly Fact[])[]) {}

  static of(facts: readonly Fact[]): Environment {
    const chunks: Fact[][] = [];
    for (let start = 0; start < facts.length; start += CHUNK_MASK + 1)
      chunks.push(facts.slice(start, start + CHUNK_MASK + 1));
    return new Environment(chunks);
  }

  get(slot: number): Fact {
    return this.chunks[slot >> CHUNK_BITS][slot & CHUNK_MASK];
  }

  /** With each of `slots` set to the fact at the same index of `facts`; a later one wins. */
  with(slots: readonly number[], facts: readonly Fact[]): Environment {
    let chunks: (readonly Fact[])[] | undefined;
    for (let index = 0; index < slots.length; index++) {
      const at = slots[index] >> CHUNK_BITS;
      const offset = slots[index] & CHUNK_MASK;
      if ((chunks ?? this.chunks)[at][offset] === facts[index]) continue;
      chunks ??= this.chunks.slice();
      if (chunks[at] === this.chunks[at]) chunks[at] = chunks[at].slice();
      (chunks[at] as Fact[])[offset] = facts[index];
    }
    return chunks ? new Environment(chunks) : this;
  }

  /** Returns this very environment if `other` adds nothing to it. Only the slots that `matters` are joined. */
  join(other: Environment, widen: boolean, matters: (slot: number) => boolean): Environment {
    const slots: number[] = [];
    const facts: Fact[] = [];
    for (let at = 0; at < this.chunks.length; at++) {
      const [own, theirs] = [this.chunks[at], other.chunks[at]];
      if (own === theirs) continue;
      for (let offset = 0; offset < own.length; offset++) {
        const slot = (at << CHUNK_BITS) + offset;
        if (own[offset] === theirs[offset] || !matters(slot)) continue;
        slots.push(slot);
        facts.push(join(own[offset], theirs[offset], widen));
      }
    }
    return this.with(slots, facts);
  }
}
