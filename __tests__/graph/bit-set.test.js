const { BitSet } = require('../../dist/graph/bit-set');
const { range, seeded } = require('./graphs');

function members(set) {
  const list = [];
  set.forEach((member) => list.push(member));
  return list;
}

const setOf = (size, list) => list.reduce((set, member) => set.add(member), new BitSet(size));

test.each([0, 1, 31, 32, 33, 64, 100])('a set of size %i agrees with lists', (size) => {
  const random = seeded(size);
  const all = range(size);
  for (let trial = 0; trial < 20; trial++) {
    const [a, b] = [random() ** 3, random() ** 3].map((density) => all.filter(() => random() < density));
    const expected = {
      unionWith: all.filter((member) => a.includes(member) || b.includes(member)),
      intersectWith: a.filter((member) => b.includes(member)),
      subtract: a.filter((member) => !b.includes(member)),
    };
    const original = setOf(size, a);
    for (const [operation, result] of Object.entries(expected)) {
      const set = original.clone();
      const changed = result.length !== a.length;
      expect([set[operation](setOf(size, b)), set.equals(original), members(set)]).toEqual([changed, !changed, result]);
    }
    expect(all.filter((member) => original.has(member))).toEqual(a);
    expect(original.isEmpty()).toBe(a.length === 0);
    expect(members(original.clone().invert())).toEqual(all.filter((member) => !a.includes(member)));
    expect(members(b.reduce((set, member) => set.delete(member), original))).toEqual(expected.subtract);
    expect(members(original.copyFrom(setOf(size, b)))).toEqual(b);
    expect(members(original.fill())).toEqual(all);
    expect(members(original.clear())).toEqual([]);
  }
});

test('rejects members and sets that do not fit', () => {
  expect(() => new BitSet(4).add(4)).toThrow('4 does not fit');
  expect(() => new BitSet(4).unionWith(new BitSet(5))).toThrow('sizes 4 and 5');
});
