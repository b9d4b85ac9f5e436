import { filled } from './digraph';

/** A set of the integers 0..size-1. Operations on two sets need them to have the same size. */
export class BitSet {
  /** Signed 32-bit words; the bits from `size` on are always clear. */
  private readonly words: number[];

  constructor(readonly size: number) {
    this.words = filled((size + 31) >>> 5, 0);
  }

  has(member: number): boolean {
    return (this.words[member >>> 5] & (1 << member)) !== 0;
  }

  add(member: number): this {
    if (!(member >= 0 && member < this.size)) throw new RangeError(`${member} does not fit a set of size ${this.size}`);
    this.words[member >>> 5] |= 1 << member;
    return this;
  }

  delete(member: number): this {
    if (this.has(member)) this.words[member >>> 5] ^= 1 << member;
    return this;
  }

  fill(): this {
    return this.clear().invert();
  }

  clear(): this {
    const { words } = this;
    for (let index = 0; index < words.length; index++) words[index] = 0;
    return this;
  }

  /** Replaces the set by its complement. */
  invert(): this {
    const { words, size } = this;
    for (let index = 0; index < words.length; index++) words[index] = ~words[index];
    if (size % 32 !== 0) words[words.length - 1] &= ~(-1 << size);
    return this;
  }

  clone(): BitSet {
    return new BitSet(this.size).copyFrom(this);
  }

  copyFrom(other: BitSet): this {
    const { words } = this;
    const source = this.wordsOf(other);
    for (let index = 0; index < words.length; index++) words[index] = source[index];
    return this;
  }

  equals(other: BitSet): boolean {
    const source = this.wordsOf(other);
    return this.words.every((word, index) => word === source[index]);
  }

  isEmpty(): boolean {
    return this.words.every((word) => word === 0);
  }

  /** Returns whether the set changed. */
  unionWith(other: BitSet): boolean {
    const { words } = this;
    const source = this.wordsOf(other);
    let changed = 0;
    for (let index = 0; index < words.length; index++) {
      changed |= source[index] & ~words[index];
      words[index] |= source[index];
    }
    return changed !== 0;
  }

  /** Returns whether the set changed. */
  intersectWith(other: BitSet): boolean {
    const { words } = this;
    const source = this.wordsOf(other);
    let changed = 0;
    for (let index = 0; index < words.length; index++) {
      changed |= words[index] & ~source[index];
      words[index] &= source[index];
    }
    return changed !== 0;
  }

  /** Returns whether the set changed. */
  subtract(other: BitSet): boolean {
    const { words } = this;
    const source = this.wordsOf(other);
    let changed = 0;
    for (let index = 0; index < words.length; index++) {
      changed |= words[index] & source[index];
      words[index] &= ~source[index];
    }
    return changed !== 0;
  }

  /** Visits the members in increasing order. */
  forEach(callback: (member: number) => void): void {
    const { words } = this;
    for (let index = 0; index < words.length; index++) {
      for (let rest = words[index]; rest !== 0;) {
        const lowest = rest & -rest;
        rest ^= lowest;
        callback(index * 32 + 31 - Math.clz32(lowest));
      }
    }
  }

  private wordsOf(other: BitSet): readonly number[] {
    if (other.size !== this.size) throw new RangeError(`Cannot combine sets of sizes ${this.size} and ${other.size}`);
    return other.words;
  }
}
