/** Productions for method calls: each way of defining a method, and each way for a call to reach some other function. */
const { argumentsFor } = require('./expressions');
const { method } = require('./functions');
const { loop } = require('./statements');

/** Returns the text that defines `object`, which has the methods `inner` and `outer`. */
function defineMethods(s, r, object, [inner, outer], writeMethod) {
  const type = s.uniqueName('Type');
  const form = r.pick(['class', 'expression', 'prototype', 'literal', 'shorthand', 'named', 'private']);
  const isClass = form === 'class' || form === 'expression' || form === 'private';
  const name = form === 'private' ? `#${inner}` : inner;
  const [first, second] = writeMethod(name, isClass ? { strict: true } : {});
  const members = `x = 1; y = 2;\n${name}${first}\n${outer}${second}`;
  const instance = `const ${object} = new ${type}();`;
  const prototype = `const ${type} = function () { this.x = 1; this.y = 2; };\n`;
  return {
    class: `class ${type} {\n${members}\n}\n${instance}`,
    private: `class ${type} {\n${members}\n}\n${instance}`,
    expression: `const ${type} = class {\n${members}\n};\n${instance}`,
    prototype: `${prototype}${type}.prototype.${inner} = function ${first};\n${type}.prototype.${outer} = function ${second};\n${instance}`,
    literal: `const ${object} = { x: 1, y: 2, ${inner}: function ${first}, ${outer}: function ${second} };`,
    shorthand: `const ${object} = { x: 1, y: 2, ${inner}${first}, ${outer}${second} };`,
    named: `const ${object} = { x: 1, y: 2, ${inner}: function own${first}, ${outer}${second} };`,
  }[form];
}

function interference(s, r, object, inner, outer) {
  const other = `function (a) { return log(this === ${object}, a); }`;
  const accessor = `Object.defineProperty(${object}, '${inner}', { configurable: true, get() { log('got'); return kept; } });`;
  return r.oneOf(
    () => `hook(() => { ${object}.${inner} = ${other}; });`,
    () => `${object}.${inner} = ${r.pick([other, 'undefined', 'NaN', `Object.assign(${other}, { call: null })`])};`,
    () => `log(${object}.${outer}.call(${r.pick([`{ x: 5, ${inner}: ${object}.${inner} }`, '{}', '7'])}, 1, 2));`,
    () => (s.assuming ? '' : `{ const kept = ${object}.${inner}; ${accessor} }`),
    () => `log(${object}.${inner}?.name, ${object}.${outer}.name);`,
  );
}

function methodCalls(s, r) {
  const [inner, outer, object] = [s.uniqueName('step'), s.uniqueName('walk'), s.uniqueName('machine')];
  let parameters;
  const text = defineMethods(s, r, object, [inner, outer], (name, traits) => {
    const first = method(s, r, traits, r.pick(['', 'this.x++ + ', 'this.y + ']));
    parameters = first.types;
    const body = s.inFunction({ hasThis: true, ...traits });
    const given = body.declare('value', { kind: 'parameter' });
    const use = (scope) => {
      const called = `this.${name === inner && r.chance(0.3) ? `${inner}Alias` : name}(${argumentsFor(scope, r, { parameters }, 1)})`;
      return r.pick([`log(${called});`, `if (${called}) log(this.x);`, `[].concat(${scope.atom()}, ${called});`]);
    };
    return [first.text, `(${given}) {\n${r.chance(0.5) ? loop(body, r, use) : use(body)}\nreturn this.x;\n}`];
  });
  s.declare('object', { kind: 'const', name: object });
  s.declare('function', { name: `${object}.${outer}`, owner: object, method: outer, parameters: ['value'] });
  const uses = () => `later(() => ${object}.${r.pick([inner, outer])}(1, 2));\nlog(${object}.${outer}(${s.atom()}));`;
  const alias = `${object}.${inner}Alias = ${r.chance(0.8) ? '' : `${s.atom()} ? log : `}${object}.${inner};`;
  return `${text}\n${alias}\n${uses()}\n${r.chance(0.5) ? `${interference(s, r, object, inner, outer)}\n${uses()}` : ''}`;
}

module.exports = { grammar: { statement: { methodCalls: [2.5, methodCalls] } } };
