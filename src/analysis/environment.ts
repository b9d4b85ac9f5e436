/** A fact for each slot, in chunks that environments share, so that a large function's blocks cost little each. */
import { join, type Fact } from '../values/fact';

const LEAST_CHUNK_BITS = 4;

export class Environment {
  private constructor(
    private readonly chunks: readonly (readonly Fact[])[],
    private readonly chunkBits: number,
  ) {}

  static of(facts: readonly Fact[]): Environment {
    const chunks: Fact[][] = [];
    // A change copies one chunk and the list of chunks, which costs least when the two are as long as each other.
    const bits = Math.max(LEAST_CHUNK_BITS, (32 - Math.clz32(facts.length)) >> 1);
    for (let start = 0; start < facts.length; start += 1 << bits) chunks.push(facts.slice(start, start + (1 << bits)));
    return new Environment(chunks, bits);
  }

  get(slot: number): Fact {
    return this.chunks[slot >> this.chunkBits][slot & ((1 << this.chunkBits) - 1)];
  }

  /** With each of `slots` set to the fact at the same index of `facts`; a later one wins. */
  with(slots: readonly number[], facts: readonly Fact[]): Environment {
    let chunks: (readonly Fact[])[] | undefined;
    for (let index = 0; index < slots.length; index++) {
      const at = slots[index] >> this.chunkBits;
      const offset = slots[index] & ((1 << this.chunkBits) - 1);
      if ((chunks ?? this.chunks)[at][offset] === facts[index]) continue;
      chunks ??= this.chunks.slice();
      if (chunks[at] === this.chunks[at]) chunks[at] = chunks[at].slice();
      (chunks[at] as Fact[])[offset] = facts[index];
    }
    return chunks ? new Environment(chunks, this.chunkBits) : this;
  }

  /** Returns this very environment if `other` adds nothing to it. Only the slots that `matters` are joined. */
  join(other: Environment, widen: boolean, matters: (slot: number) => boolean): Environment {
    const slots: number[] = [];
    const facts: Fact[] = [];
    for (let at = 0; at < this.chunks.length; at++) {
      const [own, theirs] = [this.chunks[at], other.chunks[at]];
      if (own === theirs) continue;
      for (let offset = 0; offset < own.length; offset++) {
        const slot = (at << this.chunkBits) + offset;
        if (own[offset] === theirs[offset] || !matters(slot)) continue;
        slots.push(slot);
        facts.push(join(own[offset], theirs[offset], widen));
      }
    }
    return this.with(slots, facts);
  }
}
