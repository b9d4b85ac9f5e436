// A hot function and its twin, which never runs. They have one structure and one length; only their names differ.
const { consult, transform } = require('./support');

const twin = (name, type = '') => `function ${name}(text${type && ': string'})${type} {
  let state = 0, words = 0;
  for (let i = 0; i < text.length; i++) {
    const blank = text.charCodeAt(i) === 32;
    switch (state) {
      case 0:
        if (!blank) {
          words++;
          state = 1;
        }
        break;
      case 1:
        if (blank) state = 0;
        break;
    }
  }
  return words;
}
`;

const TWINS = `// Zählt Wörter 😀\n${twin('busy')}\n${twin('idle')}`;
const TYPED_TWINS = `interface Unused {\n  field: number;\n}\n\nexport ${twin('busy', ': number')}\nexport ${twin('idle', ': number')}`;
const WORKLOAD = `for (let turn = 0; turn < 50; turn++) busy('one two  three'.repeat(10));\n`;

/** The loop and its body; the switch and its cases; each `if` and its arm. */
const COUNTS = [50, 7000, 7000, 1550, 5450, 1550, 1050, 5450, 1000];

/** Swaps the twins, and puts new code before and between them. */
function editAround(code) {
  const twins = code.match(/^(export )?function (busy|idle)[^]*?^}\n/gm);
  const added = (name) => `function ${name}(a) {\n  return a ? 1 : 2;\n}\n`;
  return `// New.\n\n${added('first')}${code.replace(twins[1], '').replace(twins[0], `${twins[1]}\n${added('second')}${twins[0]}`)}`;
}

/** Checks the counts that the optimiser is given, and what it makes of them; then again after edits. */
function expectTwinsToldApart(code, profile, place, { counts = COUNTS, calls = 50, presets = [] } = {}) {
  for (const version of [code, editAround(code)]) {
    const consulted = consult(version, profile, place);
    expect(consulted.of('busy')).toMatchObject({ calls, counts });
    expect(consulted.of('idle').calls).toBe(0);
    expect(consulted.warning).toBeUndefined();

    const { functions } = transform(version, { profile }, { ...place, presets }).metadata.pathwise;
    const statusOf = (name) => functions.find((fn) => fn.name === name).status;
    expect([statusOf('busy'), statusOf('idle')]).toEqual(['optimized', 'unchanged']);
  }
}

module.exports = { COUNTS, TWINS, TYPED_TWINS, WORKLOAD, editAround, expectTwinsToldApart, twin };
