/** Productions for calls of the standard library, which `standardBuiltins` lets the optimiser look into. */
const { loop } = require('./statements');

const PATTERNS = ['/a/', '/1|a/g', '/\\d/y', '/(.)\\1?/gy', '/[^0]/i', '/(?:)/g'];

function heldCalls(s, r) {
  const use = (inner) =>
    r.pick([
      `Math.${r.pick(['max', 'min', 'pow'])}(${inner.value(1)}, ${inner.atom()})`,
      `Math.floor(Math.abs(${inner.atom()}))`,
      `Object.prototype.hasOwnProperty.call(${inner.object()}, 'x')`,
      `Array.isArray(${inner.list()})`,
    ]);
  const hidden = r.chance(0.15) ? 'const Math = { max: log, min: log, pow: log, floor: log, abs: log };' : '';
  return `{\n${hidden}\n${loop(s.nested(), r, (body) => `log(${use(body)});`)}\n}`;
}

function conversions(s, r) {
  const callee = r.pick(['isNaN', 'isFinite', 'Number.isNaN', 'Number.isFinite', 'Boolean', 'Number', 'String']);
  const name = s.uniqueName('given');
  const argument = r.pick([name, name, `+${name}`, `${name} / 0`, `typeof ${name}`, `${name} ? 1 : NaN`, '']);
  const test = r.pick([
    `typeof ${name} === 'number'`,
    `typeof ${name} === 'string'`,
    `typeof ${name} !== 'object'`,
    'true',
  ]);
  const call = `${callee}(${argument})`;
  return `const ${name} = ${s.value(1)};\nif (${test}) ${r.pick([`log(${call});`, `log(${call} ? 1 : ${name});`, `${call};`])}`;
}

function patterns(s, r) {
  return loop(s.nested(), r, (body) => {
    const [pattern, name] = [r.pick(PATTERNS), body.uniqueName('pattern')];
    const text = r.pick(["'1a1'", `typeof ${body.atom()}`, `\`1\${${body.atom()}}\``]);
    const use = (regex) =>
      r.pick([
        `${regex}.test(${text})`,
        `${regex}.exec(${text})?.index`,
        `(${text}).replace(${regex}, ${r.pick(["'-'", '(found) => log(found)'])})`,
        `(${text}).${r.pick(['match', 'split', 'search'])}(${regex}) + ''`,
      ]);
    if (r.chance(0.6)) return `log(${use(pattern)});`;
    return `const ${name} = ${pattern};\nlog(${use(name)}${r.pick(['', `, ${use(name)}`, `, ${name}.lastIndex++`])});`;
  });
}

module.exports = {
  grammar: { statement: { heldCalls: [0.7, heldCalls], conversions: [0.7, conversions], patterns: [0.5, patterns] } },
};
