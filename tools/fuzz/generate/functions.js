/**
 * Productions for helpers, closures and classes. A function comes into scope only once its body is written, so
 * the only recursion is that of `recursiveHelper`, which counts down.
 */
const { argumentsFor, call, literal, objectLiteral, variable } = require('./expressions');
const { loop } = require('./statements');

/** Declares parameters in `inner`, and returns their text and the types of the arguments that they take. */
function parameterList(inner, r) {
  const types = r.several(0, 3, () =>
    r.weighted([
      [7, 'value'],
      [inner.assuming ? 4 : 1.5, 'object'],
      [0.7, 'list'],
    ]),
  );
  // A default value can neither yield nor await.
  const { async, generator } = inner.fn;
  Object.assign(inner.fn, { async: false, generator: false });
  let isSimple = true;
  const declare = (type) =>
    inner.declare(type, { kind: 'parameter', name: type === 'value' ? inner.shadowingName() : undefined });
  const texts = types.map((type, index) => {
    if (!r.chance(type === 'value' ? 0.15 : 0.3)) return declare(type);
    isSimple = false;
    const fallback = inner.value(1);
    if (type === 'object') return `{ x: ${declare('value')}, y: ${declare('value')} = ${fallback} }`;
    if (type === 'list') return `[${declare('value')}, ${declare('value')} = ${fallback}]`;
    return index === types.length - 1 && r.chance(0.25) ? `...${declare('list')}` : `${declare(type)} = ${fallback}`;
  });
  Object.assign(inner.fn, { async, generator });
  return { text: texts.join(', '), types, isSimple };
}

function helperBody(inner, r, returned) {
  const guards = () => r.several(1, 2, () => `if (${inner.test()}) return ${returned()};`).join('\n');
  const opening = r.weighted([
    [3, () => ''],
    [3, guards],
    [3, () => inner.statements(1, 2)],
    [1, () => `${guards()}\n${inner.statements(1, 3)}`],
    [1, () => loop(inner, r, (body) => `${body.statements(0, 1)}\nif (${body.test()}) return ${returned()};`)],
    [0.7, () => `var kept;\nif (${inner.test()}) kept = ${inner.atom()};\nlog(kept);`],
    [0.5, () => `later(() => ${variable(inner, r)});`],
  ])();
  return `${opening}\n${r.chance(0.92) ? `return ${returned()};` : ''}`;
}

/** Writes a function in one of its forms, binds it, and returns the text and the binding's details. */
function defineFunction(s, r, { type = 'function', traits = {}, writeBody }) {
  const name = s.uniqueName(type === 'function' ? 'fn' : 'gen');
  // A declaration in a sloppy block is a corner that may be skipped, so it is kept rare.
  const mayDeclare = s === s.fn.scope || s.fn.strict || r.chance(0.05);
  const form = r.pick([
    'expression',
    ...(traits.generator ? [] : ['arrow', 'arrow']),
    ...(mayDeclare ? ['declaration', 'declaration'] : []),
  ]);
  const inner = s.inFunction({ arrow: form === 'arrow', ...traits });
  const parameters = parameterList(inner, r);
  const becomesStrict = parameters.isSimple && !inner.fn.strict && r.chance(0.08);
  inner.fn.strict ||= becomesStrict;
  const body = `{\n${becomesStrict ? "'use strict';\n" : ''}${writeBody(inner)}\n}`;

  const prefix = traits.async ? 'async ' : '';
  const keyword = `${prefix}function${traits.generator ? '*' : ''}`;
  const kind = r.pick(['const', 'const', 'let', 'var']);
  const concise = body.replace(/^\{\s*return ([^;]*);\s*\}$/, '($1)');
  const text = {
    declaration: `${keyword} ${name}(${parameters.text}) ${body}`,
    expression: `${kind} ${name} = ${keyword} (${parameters.text}) ${body};`,
    arrow: `${kind} ${name} = ${prefix}(${parameters.text}) => ${concise};`,
  }[form];
  const binding = { name, parameters: parameters.types, replaceable: form === 'declaration' || kind !== 'const' };
  if (type !== 'private') s.declare(type, binding);
  return { text, binding };
}

function helper(s, r) {
  const { text, binding } = defineFunction(s, r, { writeBody: (inner) => helperBody(inner, r, () => inner.value()) });
  if (!binding.replaceable || !r.chance(0.1)) return text;
  return `${text}\nhook(() => { ${binding.name} = () => log('replaced'); });`;
}

function helperThenCall(s, r) {
  const definition = helper(s, r);
  const callee = s.bindings.at(-1);
  const use = (inner) => `log(${r.chance(0.3) ? `${inner.atom()} + ` : ''}${call(inner, r, 1, callee)});`;
  return `${definition}\n${r.chance(0.5) ? loop(s, r, use) : use(s)}`;
}

function callerRetests(s, r) {
  const domain = r.pick([
    ['true', 'false'],
    ['(-1)', '0', '1'],
    ['null', '1', "'a'"],
    [s.find(['sentinel'])?.name ?? 'undefined', '2'],
  ]);
  const writeBody = (inner) => helperBody(inner, r, () => (r.chance(0.8) ? r.pick(domain) : inner.value(1)));
  const { text, binding } = defineFunction(s, r, { writeBody });
  function use(inner) {
    const called = call(inner, r, 1, binding);
    const result = inner.declare('flag', { kind: 'const', domain });
    return `const ${result} = ${called};\nif (${result} === ${domain[0]}) ${inner.block(1, 1)} else log(${result});`;
  }
  return `${text}\n${r.chance(0.6) ? loop(s, r, use) : use(s)}`;
}

function returnedObject(s, r) {
  const writeBody = (inner) =>
    `${inner.statements(0, 1)}\n${r.chance(0.4) ? `if (${inner.test()}) return ${inner.object()};` : ''}\nreturn ${objectLiteral(inner, r)};`;
  const { text, binding } = defineFunction(s, r, { writeBody });
  function use(inner) {
    const called = call(inner, r, 1, binding);
    if (r.chance(0.5))
      return `const { x: ${inner.declare('value', { kind: 'const' })}, y: ${inner.declare('value', { kind: 'const' })} } = ${called};\n${inner.statement()}`;
    const name = inner.declare('object', { kind: 'const' });
    return `const ${name} = ${called};\n${inner.statements(0, 1)}\nlog(${name}.x, ${name}.y);`;
  }
  return `${text}\n${r.chance(0.4) ? loop(s, r, use) : use(s)}`;
}

function recursiveHelper(s, r) {
  if (s !== s.fn.scope) return undefined;
  const [name, partner] = [s.uniqueName('fn'), s.uniqueName('fn')];
  const inner = s.inFunction();
  const [depth, carried] = [inner.declare('counter'), inner.declare('value')];
  const isMutual = r.chance(0.3);
  const again = `${isMutual ? partner : name}(${depth} - 1, ${inner.value(1)})`;
  const base = `if (!(${depth} > 0)) return ${inner.value(1)};`;
  const body = `${base}\n${inner.statements(0, 1)}\nreturn ${r.pick([again, `${again} + ${carried}`, `${carried} * ${again}`])};`;
  s.declare('function', { name, parameters: ['depth', 'value'] });
  const text = `function ${name}(${depth}, ${carried}) {\n${body}\n}`;
  return isMutual ? `${text}\nfunction ${partner}(a, b) { return ${name}(a, log(b)); }` : text;
}

function generatorHelper(s, r) {
  const writeBody = (inner) => {
    const body = `yield ${inner.atom()};\n${inner.nested().block(1, 2)}\nyield ${inner.value(1)};`;
    return r.chance(0.5) ? `try {\n${body}\n} finally { log('closed', ${inner.atom()}); }` : body;
  };
  return defineFunction(s, r, { type: 'generator', traits: { generator: true }, writeBody }).text;
}

function asyncHelper(s, r) {
  const writeBody = (inner) =>
    `${inner.statements(0, 1)}\nawait ${inner.atom()};\n${inner.statement()}\nreturn ${inner.value(1)};`;
  const { text, binding } = defineFunction(s, r, { type: 'private', traits: { async: true }, writeBody });
  const called = `${binding.name}(${argumentsFor(s, r, binding, 0)})`;
  return `${text}\n${s.fn.async && r.chance(0.6) ? `log(await ${called});` : `${called}.then(log, log);`}`;
}

function closure(s, r) {
  const inner = s.inFunction({ arrow: true });
  return r.chance(0.5)
    ? `() => ${variable(inner, r)}`
    : `() => {\n${inner.simpleStatement()}\nreturn ${inner.value(1)};\n}`;
}

/** From now on, any unknown code may change the variable. */
function hookedVariable(s, r) {
  const victim = s.findWritable(['value', 'flag']);
  return (
    victim && `hook(() => { ${victim.name} = ${victim.domain ? r.pick(victim.domain) : `log(${victim.name}) + 1`}; });`
  );
}

function closuresInLoop(s, r) {
  if (r.chance(0.2)) {
    const head = s.inLoop();
    const i = head.declare('counter');
    const keep = `later(() => ${i})`;
    const [start, condition, step] = r.shuffled([true, r.chance(0.5), false]).map((kept) => (kept ? `${keep}, ` : ''));
    return `for (let ${i} = (${start}0); ${condition}${i} < 3; ${step}${i}++) ${head.block()}`;
  }
  return loop(s, r, (body) => {
    const value = body.value(1);
    const name = body.declare('value');
    return `let ${name}${r.chance(0.8) ? ` = ${value}` : ''};\nlater(${r.chance(0.5) ? `() => ${name}++` : closure(body, r)});\n${body.statements()}`;
  });
}

function immediateCall(s, r) {
  const arrow = r.chance(0.6);
  const inner = s.inFunction({ arrow });
  const { text, types } = parameterList(inner, r);
  const body = `{\n${helperBody(inner, r, () => inner.value(1))}\n}`;
  return `log((${arrow ? `(${text}) => ` : `function (${text}) `}${body})(${argumentsFor(s, r, { parameters: types }, 1)}));`;
}

function callback(s, r) {
  const name = s.uniqueName('apply');
  const inner = s.inFunction({ arrow: true });
  const given = `(${inner.declare('value')}) => ${inner.value()}`;
  if (r.chance(0.3)) return `log([${s.atom()}, ${s.atom()}].map(${given}));`;
  return `const ${name} = (f, a) => ${r.pick(['f(a)', 'f(f(a))', 'a ? f(a) : f.name', '(later(f), f(a))'])};\nlog(${name}(${given}, ${s.atom()}));`;
}

/** An anonymous function takes the name of the first thing that it is assigned to, and only then. */
function inferredName(s, r) {
  const anonymous = () =>
    r.pick(['() => 1', 'function () {}', 'function (a, b = 1) {}', 'class {}', 'function own() {}']);
  const [first, second] = [s.freshName(), s.freshName()];
  const text = r.oneOf(
    () => `${first} = ${anonymous()};`,
    () => `${first} = (0, ${anonymous()});`,
    () => `${first} = ${s.test()} ? ${anonymous()} : ${anonymous()};`,
    () => `${first} = ${r.pick(['true &&', 'null ??', `(${s.test()}) ||`])} (${anonymous()});`,
    () => `${first} ${r.pick(['??=', '||='])} ${anonymous()};`,
    () => `${second} = ${anonymous()}; ${first} = ${second};`,
    () => `({ z: ${first} = ${anonymous()} } = {});`,
    () => `${first} = { key: ${anonymous()} }.key;`,
    () => `${first} = [${anonymous()}][0];`,
    () => `${first} = ((given) => given)(${anonymous()});`,
    () => `${first} = (() => ${anonymous()})();`,
    () => `host.z = ${anonymous()}; ${first} = host.z;`,
  );
  return `${s.mutableKind()} ${first}, ${second};\n${text}\nlog(${r.pick([first, `{ key: ${first} }`])});`;
}

function method(s, r, traits, prefix = '') {
  const inner = s.inFunction({ hasThis: true, ...traits });
  const { text, types } = parameterList(inner, r);
  return { types, text: `(${text}) {\n${helperBody(inner, r, () => prefix + inner.value(1))}\n}` };
}

function objectWithMethod(s, r) {
  const { text, types } = method(s, r);
  const x = literal(s, r);
  const owner = s.declare('object', { kind: 'const' });
  s.declare('function', { name: `${owner}.m`, owner, method: 'm', parameters: types });
  const object = `{ x: ${x}, y: 2, m${text} }`;
  return `const ${owner} = ${r.chance(0.4) ? `(function () { return ${object}; })()` : object};`;
}

function classDefinition(s, r) {
  const name = s.uniqueName('Class');
  const derived = r.chance(0.4);
  const initialisers = s.inFunction({ strict: true, hasArguments: false, canReturn: false });
  // Class code is strict and cannot suspend, so even its keys come from a scope of their own.
  const members = [`x = ${initialisers.value(1)};`, `#count = ${literal(s, r)};`];
  if (r.chance(0.3)) members.push(`[log(${variable(s, r)}, 'key')] = 1;`);
  if (r.chance(0.3)) members.push(`static { ${initialisers.nested().simpleStatement()} }`);
  if (s.program.hasAccessors) members.push('get g() { return this.#count++; }', 'set g(given) { this.y = given; }');
  const parent = r.pick(['super(a);', 'if (a) super(a); else super(1);', 'if (a === 3) this.y = 0; super(log(a));']);
  members.push(`constructor(a) { ${derived ? parent : ''} this.y = a; }`);
  const { text, types } = method(
    s,
    r,
    { strict: true },
    r.pick(['this.#count++ + ', derived ? 'super.read() + ' : '']),
  );
  members.push(`m${text}`, 'n(a) { for (let i = 0; i < 2; i++) this.#count += a; return this.#count; }');
  const given = s.atom();
  const owner = s.declare('object', { kind: 'const' });
  s.declare('function', { name: `${owner}.n`, owner, method: 'n', parameters: ['value'] });
  s.declare('function', { name: `${owner}.m`, owner, method: 'm', parameters: types });
  return `class ${name}${derived ? ' extends host.Box' : ''} {\n${members.join('\n')}\n}\nconst ${owner} = new ${name}(${given});`;
}

const definition = {
  helper: [10, helper],
  recursiveHelper: [1, recursiveHelper],
  generatorHelper: [1, generatorHelper],
  objectWithMethod: [1, objectWithMethod],
  classDefinition: [0.7, classDefinition],
};

const statement = {
  helperThenCall: [3, helperThenCall],
  callerRetests: [2.5, callerRetests],
  returnedObject: [1.5, returnedObject],
  asyncHelper: [0.5, asyncHelper],
  closuresInLoop: [2, closuresInLoop],
  immediateCall: [1, immediateCall],
  callback: [1, callback],
  inferredName: [1, inferredName],
  localDefinition: [2, (s) => `${s.expand('definition')}\n${s.statement()}`],
};

const simpleStatement = {
  hookedVariable: [0.7, hookedVariable],
  closure: [0.7, (s, r) => s.depth < 6 && `later(${closure(s, r)});`],
};

module.exports = { grammar: { definition, statement, simpleStatement }, method };
