/** A loop that stores to a field on every turn, and the near misses in which a later turn could see that it has not. */
const { jump, tryStatement } = require('./statements');

const ODD_ITEMS = ['0', 'null', '2n', "'x'", 'Symbol()', 'undefined', '{ x: 1 }'];

function storingLoop(s, r) {
  const [items, cursor] = [s.uniqueName('items'), s.uniqueName('cursor')];
  // Without the assumptions, only a private field is known to be plain.
  const isPrivate = !s.assuming;
  const owner = isPrivate ? 'this' : cursor;
  const other = (!isPrivate && r.chance(0.5) && s.find(['object'])?.name) || owner;
  const field = (object = owner) => `${object}.${isPrivate ? '#' : ''}${r.pick(['x', 'x', 'y'])}`;
  const outer = isPrivate ? s.inFunction({ hasThis: true }) : s;
  const write = (around) => {
    const head = around.inLoop();
    const i = head.declare('counter');
    const item = isPrivate ? r.pick([i, `(${i} & 1)`, 'first']) : `${items}[${i}]`;
    const atom = () => (isPrivate ? 'first' : head.atom());
    const store = () =>
      r.pick([
        `${field()} = ${r.pick([i, item, atom()])};`,
        `${field()}++;`,
        `${field()} += ${r.pick([1, i, item, atom()])};`,
      ]);
    const rare = () => r.pick([`${item} !== 1`, `${i} === ${r.between(0, 12)}`, `${field()} > ${r.between(3, 12)}`]);
    const step = () =>
      r.weighted([
        [2, store],
        [
          3,
          () =>
            `if (${rare()}) ${r.pick([jump(head, r), `log(${field()});`, 'risky();', `${field(other)} = 0;`, store()])}`,
        ],
        [
          1,
          () =>
            `if (${r.pick([`${item}.x`, `${item} * 2`, `${i} + ${item}`, `-${item}`, `${field()}--`, field(other)])} === 7) break;`,
        ],
      ])();
    const body = r.shuffled([store(), ...r.several(0, 3, step)]).join('\n');
    return `for (let ${i} = 0; ${i} < 13; ${i}++) {\n${body}\n}`;
  };
  const loop = r.chance(0.6) ? tryStatement(outer, r, write) : write(outer);
  const start = () => r.pick(['0', '0', '0', '1n', "'1'", s.atom()]);
  if (isPrivate)
    return `{ class Cursor { #x = 0; #y = 0;
move(first) { this.#x = ${r.pick(['0', 'first', '+first'])};\n${loop}\n}
show() { log(this.#x, this.#y); } }
const ${cursor} = new Cursor();\ntry { ${cursor}.move(${start()}); } finally { ${cursor}.show(); } }`;
  const list = r.several(12, 14, () => (r.chance(0.08) ? r.pick(ODD_ITEMS) : '1'));
  const object = r.chance(0.4) ? s.object() : `log({ x: ${start()}, y: ${start()} })`;
  return `const ${items} = log([${list}]), ${cursor} = ${object};\ntry {\n${loop}\n} finally { log(${cursor}?.x, ${cursor}?.y); }`;
}

module.exports = { grammar: { statement: { storingLoop: [2, storingLoop] } } };
