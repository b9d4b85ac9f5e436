/** A module whose functions read its own variables, a user in another module, and the ways in which those are not final. */
const { literal } = require('./expressions');

function moduleBody(s, r, exports) {
  const body = s.inFunction();
  body.fn.canReturn = false;
  const declarations = r.several(1, 3, () => {
    const [kind, value] = [r.pick(['var', 'let', 'const']), r.pick(['pick(9)', `log(${literal(s, r)})`, s.atom()])];
    return { kind, value, name: body.declare('value', { kind, writable: false, name: body.uniqueName('own') }) };
  });
  const { kind, name } = r.pick(declarations);
  const change = kind === 'const' ? `log(${name})` : `${name} = pick(7)`;
  const helper = body.inFunction();
  const given = helper.declare('value', { kind: 'parameter' });
  const result = r.pick([`${given} + ${name}`, `inner(${given})`, `[typeof ${name}, { ${name} }]`, helper.value(1)]);
  const parts = [
    ...declarations.map((one) => `${one.kind} ${one.name} = ${one.value};`),
    `function inner(value) { return value === ${name} ? 0 : ${declarations[0].name}; }`,
    `${exports}.read = function (${given}) { ${r.chance(0.1) ? `${change};` : ''} return ${result}; };`,
    r.pick(['', '', '', `${change};`, `hook(() => { ${change}; });`, `if (pick(2)) ${change};`, 'risky();']),
  ];
  return { text: parts.join('\n'), change };
}

function modules(s, r) {
  const bundle = s.inFunction();
  const isLoader = r.chance(0.5);
  const { text, change } = moduleBody(bundle, r, 'lib');
  const loader = `var lib = {}, hasLib;\nfunction requireLib() {\nif (hasLib) return lib;\nhasLib = 1;\n${text}\nreturn lib;\n}`;
  const wrapper = `(function () {\nvar lib = {};\n${text}\n${r.pick(['', '', '', 'if (pick(2)) return lib;'])}
return ${r.chance(0.2) ? `${change}, ` : ''}lib;\n})()`;
  const load = `var outer = ${isLoader ? 'requireLib()' : wrapper};`;
  const call = r.pick(['outer.read(i)', '(0, outer.read)(i)']);
  const user = `function use() { for (var i = 0; i < 4; i++) { log(${call}); ${r.pick(['', '', 'poke();'])} } }`;
  const early = r.pick(['', '', '', '', 'hook(use);', 'try { use(); } catch (error) { log(error); }']);
  const start = r.chance(0.15) ? `for (var turn = 0; turn < 2; turn++) { ${load} later(outer.read); }` : load;
  return `(function () {\n${isLoader ? loader : ''}\n${user}\n${early}\n${start}\nuse();\nlater(use);\n})();`;
}

/** A method that may never be defined, so that what it knows of the module's variable need not hold for its callers. */
function optionalMethod(s, r) {
  const method = s.uniqueName('fast');
  const [value, use] = r.pick([
    ['[1, 2, 3]', 'feature[i]'],
    ['{ x: 1 }', 'feature.x'],
    ['(x) => log(x)', 'feature(i)'],
  ]);
  const test = r.pick(['feature !== undefined', 'feature', "typeof feature === 'undefined'"]);
  return `(function () {\nfunction Codec() {}\nvar lib = (function () {\nvar feature;
if (pick(2)) { feature = ${value}; Codec.prototype.${method} = function (i) { return ${use}; }; }
return { has: function () { return ${test}; } };\n})();
function use(codec) { for (var i = 0; i < 4; i++) log(lib.has() ? 'yes' : 'no', codec.${method} && codec.${method}(i)); }
use(new Codec());\nlater(() => use(new Codec()));\n})();`;
}

module.exports = { grammar: { statement: { modules: [2, modules], optionalMethod: [1.5, optionalMethod] } } };
