/** Productions for loads and stores: what reuse and promotion look for, and the aliases that must stop them. */
const { call, field, literal, member, objectLiteral } = require('./expressions');
const { jump, loop, tryStatement } = require('./statements');

const VIEWS = ['Uint8Array', 'Int8Array', 'Uint8ClampedArray', 'Int16Array', 'Int32Array', 'Float32Array'];

/** The same field or element, reached in another way: it may or may not be the same place. */
function alias(s, r, place) {
  const [, owner, accessor] = /^(\w+)(?:\.next)?(.*)$/.exec(place);
  if (!accessor) return place;
  if (s.find(['list'], ({ name }) => name === owner))
    return s.find(['list']).name + r.pick([accessor, accessor, '[0]', '[1]']);
  const other = s.find(['object'])?.name ?? 'host';
  const key = r.chance(0.15) ? accessor.replace(/^\.(\w)$/, "[pick(2) ? '$1' : 'y']") : accessor;
  return r.pick([other, other, `${other}.next`, s.fn.hasThis ? 'this' : other]) + key;
}

/** Something that may read or change `place` behind the back of the code around it. */
function interference(s, r, place = member(s, r, true)) {
  return r.oneOf(
    () => '',
    () => `${alias(s, r, place)} ${r.pick(['=', '+='])} ${s.atom()};`,
    () => `${r.chance(0.5) ? `if (${s.test()}) ` : ''}${alias(s, r, place)}++;`,
    () => `log(${alias(s, r, place)});`,
    () => {
      const other = alias(s, r, place);
      return r.pick([
        `(() => { ${other}++; })();`,
        `[0].forEach(() => ${other}++);`,
        `[${other}] = [9];`,
        `for (${other} of [8]);`,
      ]);
    },
    () => `${member(s, r, true)} = ${s.value(1)};`,

    () => `if (${s.test()}) ${r.pick(['poke();', 'risky();', jump(s, r)])}`,
    () => `${call(s, r, 0) ?? `host.method(${s.object()})`};`,

    () => s.statement(),
  );
}

function repeatedLoad(s, r) {
  const place = s.remember('value', member(s, r, true));
  const first = r.pick([`log(${place});`, `${place} = ${s.value(1)};`, `${place} += ${s.atom()};`]);
  const again = r.pick([`log(${place});`, `log(${place} * ${place});`, `${place} = ${s.atom()};`]);
  return `${r.chance(0.4) ? `if (${s.test()}) ` : ''}${first}\n${interference(s, r, place)}\n${again}`;
}

function placeUpdatedInLoop(s, r) {
  const captured = r.chance(0.3) && s.find(['value'], ({ writable, fn }) => writable && fn !== s.fn);
  const place = captured ? captured.name : member(s, r, true);
  const change = (body) =>
    r.pick([`${place}++;`, `${place} += ${body.atom()};`, `if (${body.test()}) ${place} = ${body.atom()};`]);
  const write = (outer) =>
    loop(outer, r, (body) => `${change(body)}\n${interference(body, r, place)}\n${r.chance(0.4) ? change(body) : ''}`);
  return `${r.chance(0.3) ? tryStatement(s, r, write) : write(s)}\nlog(${place});`;
}

function invariantLoad(s, r) {
  const place = member(s, r, true);
  const start = literal(s, r);
  const sum = s.declare('value');
  const text = loop(
    s,
    r,
    (body) => `${r.chance(0.4) ? `if (${body.test()}) ` : ''}${sum} += ${place};\n${interference(body, r, place)}`,
  );
  return `let ${sum} = ${start};\n${text}\nlog(${sum});`;
}

function neighbouringElements(s, r) {
  const [list, other] = [s.find(['list'])?.name, s.find(['list'])?.name];
  if (!list) return undefined;
  const sum = s.declare('value');
  const head = s.inLoop();
  const i = head.declare('counter');
  const work = r.pick([
    `${sum} += ${list}[${i}] - ${list}[${i} - 1];`,
    `${other}[${i}] = ${list}[${i} - 1] + ${list}[${i}];`,
    `${list}[${i}] = ${list}[${i} - 1] * 100.5; ${sum} += ${list}[${i}];`,
    `if (${list}[${i}] < ${list}[${sum} & 3]) ${sum} = ${i};`,
  ]);
  const limit = r.pick([`${list}.length`, '4']);
  return `let ${sum} = 0;\nfor (let ${i} = 1; ${i} < ${limit}; ${i}++) {\n${work}\n${interference(head.nested(), r, `${list}[${i}]`)}\n}\nlog(${sum});`;
}

function changingLength(s, r) {
  const list = s.find(['list'])?.name;
  if (!list) return undefined;
  const alias = s.find(['list']).name;
  const change = r.pick([
    `${alias}.pop();`,
    `if (${alias}.length < 6) ${alias}.push(1);`,
    `${alias}.length = ${r.between(0, 3)};`,
    `${alias}[${r.between(3, 6)}] = 1;`,
  ]);
  const observe = `log(${list}.length, ${list}[${r.between(0, 3)}]);`;
  if (r.chance(0.4)) return `${observe}\n${change}\n${observe}`;
  const head = s.inLoop();
  const i = head.declare('counter');
  return `for (let ${i} = 0; ${i} < ${list}.length; ${i}++) {\nif (${head.test()}) { ${change} }\n${head.nested().statement()}\n}\n${observe}`;
}

function viewsOfOneBuffer(s, r) {
  const stored = r.pick(['300', '(-1)', '1.5', s.atom()]);
  const [a, b] = [0, 1].map(() => s.declare('list', { kind: 'const' }));
  const at = r.pick(['0', '0', '1', '9']);
  return `const ${a} = new ${r.pick(VIEWS)}(4), ${b} = new ${r.pick(VIEWS)}(${a}.buffer, 0, 1);
log(${b}[0]);\n${a}[${at}] = ${stored};\n${interference(s, r)}\nlog(${a}[${at}], ${b}[0]);`;
}

function builtinAccessor(s, r) {
  const name = s.uniqueName('box');
  const [creation, property, change] = r.pick([
    ['new Set()', 'size', `${name}.add(pick(3))`],
    ['/a/g', 'lastIndex', `${name}.test('aaa')`],
    ['[1, 2]', 'length', `${name}[${name}.length] = 0`],
  ]);
  return `const ${name} = ${creation};\n${loop(s, r, (body) => `log(${name}.${property});\nif (${body.test()}) ${change};`)}\nlog(${name}.${property});`;
}

/** The accessor is always named `g`. It logs first, so that a runaway recursion ends the run. */
function ownAccessor(s, r) {
  if (!s.program.hasAccessors) return undefined;
  const state = (r.chance(0.5) && s.findWritable(['value'])?.name) || 'this.x';
  const [getter, setter] = [`{ log('get'); return ${state}++; }`, `(given) { log('set'); ${state} = given + 1; }`];
  const existing = r.chance(0.3) && s.find(['object'])?.name;
  const name = existing || s.declare('object', { kind: 'const' });
  const definition = existing
    ? `Object.defineProperty(${name}, 'g', { get() ${getter}, set${setter}, configurable: true });`
    : `const ${name} = { x: 1, y: 2, get g() ${getter}, set g${setter} };`;
  const observed = state === 'this.x' ? `${name}.x` : state;
  return `${definition}\nlog(${observed}, ${name}.g, ${observed});\n${name}.g = ${s.atom()};\n${interference(s, r)}\nlog(${name}.g, ${observed});`;
}

function mappedArguments(s, r) {
  const parameter = s.fn.scope.bindings[0];
  if (!s.fn.hasArguments || parameter?.kind !== 'parameter' || parameter.type !== 'value') return undefined;
  const [written, read] = r.shuffled([parameter.name, 'arguments[0]']);
  return `log(${read});\n${written} = ${s.value(1)};\nlog(${read});`;
}

/** An object that is only read and written here, unless one path lets it out. */
function localObject(s, r) {
  const name = s.uniqueName('box');
  const isPair = r.chance(0.25);
  const create = () => (isPair ? `[${s.value(1)}, ${s.atom()}]` : objectLiteral(s, r));
  const place = () => (isPair ? `${name}[${r.between(0, 2)}]` : `${name}.${field(s, r)}`);
  const step = (inner) =>
    r.weighted([
      [3, () => `${place()} ${r.pick(['=', '+='])} ${inner.value(1)};`],
      [3, () => `log(${place()});`],
      [1, () => r.pick([`${place()}++;`, `log(${place()}--);`, `log(++${place()});`])],
      [1, () => `if (${inner.test()}) ${name} = ${create()};`],
      [
        inner.canContinue && inner.fn.canReturn ? 1 : 0,
        () => {
          const field = place();
          return `try { if (pick(2)) ${field} = log(${inner.atom()}); return ${field}; } finally { if (pick(3)) continue; }`;
        },
      ],
      [1, () => `{ const alias = ${name}; alias${isPair ? '[0]' : '.x'} = ${inner.atom()}; }`],
      [1, () => `{ const ${isPair ? '[x, y = 4]' : '{ x, z: y = 4 }'} = ${name}; log(x, y); }`],
      [
        1,
        () =>
          `if (${inner.test()}) ${r.pick([`leak(${name})`, `throw ${name}`, `later(() => ${place()})`, `host.z = ${name}`, `delete ${place()}`])};\npoke();`,
      ],
    ])();
  const steps = r.several(1, 3, () => (r.chance(0.25) ? loop(s, r, step) : step(s)));
  return `${s.mutableKind()} ${name} = ${create()};\n${steps.join('\n')}\nlog(${place()});`;
}

const statement = {
  repeatedLoad: [1.5, repeatedLoad],
  placeUpdatedInLoop: [1.5, placeUpdatedInLoop],
  invariantLoad: [1, invariantLoad],
  neighbouringElements: [0.8, neighbouringElements],
  changingLength: [0.5, changingLength],
  viewsOfOneBuffer: [0.4, viewsOfOneBuffer],
  builtinAccessor: [0.2, builtinAccessor],
  ownAccessor: [2, ownAccessor],
  mappedArguments: [0.3, mappedArguments],
};

module.exports = { grammar: { statement }, localObjects: { statement: { localObject: [3, localObject] } } };
