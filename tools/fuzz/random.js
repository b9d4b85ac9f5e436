/** A seeded source of choices (a Weyl sequence through an integer hash). */
class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x2c1b3c6d) ^ 0x5bd1e995;
  }

  next() {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** Calls one of the functions. */
  oneOf(...alternatives) {
    return this.pick(alternatives)();
  }

  /** Picks the item of one `[weight, item]` pair. */
  weighted(pairs) {
    let rest = this.next() * pairs.reduce((sum, [weight]) => sum + weight, 0);
    return (pairs.find(([weight]) => (rest -= weight) < 0) ?? pairs[0])[1];
  }

  /** Calls `make` between `low` and `high` times, and returns the results. */
  several(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  shuffled(items) {
    const keyed = items.map((item) => [this.next(), item]);
    return keyed.sort((a, b) => a[0] - b[0]).map(([, item]) => item);
  }
}

module.exports = { Random };
