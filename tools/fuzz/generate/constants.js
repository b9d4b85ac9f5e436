/** Productions for outer constants and tables, and for the ways in which they turn out not to be constant. */
const { literal } = require('./expressions');

const anyKind = (r) => r.pick(['const', 'const', 'var', 'var', 'let']);

/** Reads `expression` from a function that runs both before and after `definition`. */
function withEarlyReader(s, r, expression, definition) {
  if (s !== s.fn.scope || !r.chance(0.2)) return definition;
  const reader = s.uniqueName('read');
  const early = r.pick([
    `log(${reader}());`,
    `log([0].map(${reader}));`,
    `hook(${reader}); poke();`,
    `log({ get z() { return ${reader}(); } }.z);`,
  ]);
  s.declare('function', { name: reader, parameters: [] });
  return `try { ${early} } catch (error) { log(error); }\n${definition}\nfunction ${reader}() { return log(${expression}); }`;
}

function constant(s, r) {
  const kind = anyKind(r);
  const value = r.chance(0.7) ? literal(s, r) : s.value(1);
  const name = s.declare('value', { kind, writable: false });
  const definition = `${kind === 'var' && r.chance(0.15) ? 'if (pick(2)) ' : ''}${kind} ${name} = ${value};`;
  return withEarlyReader(s, r, name, definition);
}

function sharedVariable(s, r) {
  const [kind, value] = [s.mutableKind(), literal(s, r)];
  return `${kind} ${s.declare('value', { kind })} = ${value};`;
}

function sentinel(s, r) {
  const kind = anyKind(r);
  const name = s.declare('sentinel', { kind, name: s.uniqueName('FAILED') });
  const text = `${kind} ${name} = ${r.pick(['{}', '{}', '[]', 'Symbol()', 'null'])};`;
  return kind !== 'const' && r.chance(0.15) ? `${text}\nhook(() => { ${name} = {}; });` : text;
}

function spoiler(s, r, name, key) {
  const place = name + key;
  return r.pick([
    `leak(${name});`,
    `leak({ inner: ${name} }.inner);`,
    `hook(() => { ${place} = 9; });`,
    `hook(() => { ${place}++; });`,
    `hook(() => { delete ${place}; });`,
    `hook(() => { [${place}] = [8]; });`,
    `hook(() => { for (${place} of [6]); });`,
    `hook(() => { const alias = pick(2) ? ${name} : {}; alias${key} = 7; });`,
    `hook(() => { ((table) => { table${key} = 5; })(${name}); });`,
    `hook(() => { Object.assign(${name}, { A: 4, 0: 4 }); });`,
    `hook(() => { for (const key in ${name}) ${name}[key] = 3; });`,
    `hook(() => { try { throw ${name}; } catch (table) { table${key} = 2; } });`,
    `${name}.change = function () { this${key} = 11; }; hook(() => ${name}.change());`,
    `later(() => ${name});`,
    `if (pick(2)) ${place} = ${literal(s, r)};`,
  ]);
}

function table(s, r) {
  const name = s.uniqueName('Table');
  const values = r.chance(0.6) ? ['0', '1', '2'] : [0, 1, 2].map(() => literal(s, r));
  const entries = ['A', 'B', 'C'].map((key, index) => [key, values[index]]);
  const fields = `{ ${entries.map((entry) => entry.join(': ')).join(', ')} }`;
  const enumBody = entries.map(([key, value]) => `E[E['${key}'] = ${value}] = '${key}';`).join(' ');
  const [text, keys = ['.A', '.B', '.C']] = r.pick([
    [`${anyKind(r)} ${name} = ${fields};`],
    [`${anyKind(r)} ${name} = ${fields};`],
    [`${anyKind(r)} ${name} = Object.freeze(${fields});`],
    [`var ${name};\n(function (E) { ${enumBody} })(${name} || (${name} = {}));`],
    [`var ${name} = ((E) => { ${enumBody} return E; })(${name} || {});`],
    [`const ${name} = {};\n${entries.map(([key, value]) => `${name}.${key} = ${value};`).join(' ')}`],
    [
      `const ${name} = Object.freeze({ __proto__: null, A: ${values[0]}, B: ${s.atom()}, get C() { return ${s.atom()}; } });`,
    ],
    [`const ${name} = [${values.join(', ')}];`, ['[0]', '[1]', '[2]']],
    [`const ${name} = ${r.pick(['Object.freeze', ''])}({ inner: ${fields} });`, ['.inner.A', '.inner.B', '.inner.C']],
  ]);
  s.declare('table', { name, keys });
  // A write that a frozen table ignores would break the promise that a read gives the value last written.
  const spoiled = r.chance(0.35) && !(s.assuming && text.includes('freeze'));
  return withEarlyReader(s, r, name + keys[0], text) + (spoiled ? `\n${spoiler(s, r, name, r.pick(keys))}` : '');
}

function sharedObject(s) {
  const value = s.object();
  return `const ${s.declare('object', { kind: 'const' })} = ${value};`;
}

const definition = {
  constant: [5, constant],
  sharedVariable: [3, sharedVariable],
  sentinel: [2, sentinel],
  table: [6, table],
  sharedObject: [1, sharedObject],
};

module.exports = { grammar: { definition } };
