/** Productions for expressions, as `name: [weight, (scope, random, depth) => text]`. Each text is safe as an operand. */

const SMALL = ['0', '0', '1', '1', '2', '3', '5', '7', '10', '(-1)'];
// prettier-ignore
const ODD = [
  '(-0)', 'NaN', 'Infinity', '0.1', '(-2.5)', '2147483647', '(-2147483648)', '4294967296', '9007199254740992', '1e21',
  '32', "''", "'a'", "'1'", "'0'", "'10'", "' 2 '", 'null', 'undefined', '(void 0)', 'true', 'false', '0n', '3n',
];
const ARITHMETIC = ['+', '+', '+', '-', '-', '*', '*', '*', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>'];
const COMPARISONS = ['===', '===', '!==', '!==', '<', '<', '<=', '>', '>=', '==', '!='];
const ASSIGNMENTS = ['=', '=', '=', '=', '+=', '+=', '+=', '-=', '*=', '|=', '^=', '>>>=', '%=', '&&=', '||=', '??='];
const TYPES = ['number', 'number', 'number', 'string', 'undefined', 'object', 'boolean', 'bigint', 'function'];
const READABLE = ['value', 'flag', 'counter'];

const literal = (s, r) => r.pick(r.chance(s.program.oddness) ? ODD : SMALL);
const variable = (s, r) => s.find(READABLE)?.name ?? literal(s, r);
const field = (s, r) => r.pick(s.program.hasAccessors ? ['x', 'x', 'y', 'g', 'g'] : ['x', 'x', 'x', 'y', 'y', 'z']);

/** A store must not lengthen a list without end, so only a load may look ahead of a counter. */
function index(s, r, isStore) {
  const counter = s.find(['counter'])?.name;
  if (counter && r.chance(0.7))
    return r.pick([counter, counter, `${counter} - 1`, isStore ? counter : `${counter} + 1`]);
  return r.chance(0.6) ? r.pick(['0', '0', '1', '2', '5']) : `${variable(s, r)} & 3`;
}

function member(s, r, isStore = false) {
  const list = s.find(['list']);
  if (list && r.chance(0.35)) return `${list.name}[${index(s, r, isStore)}]`;
  const owner = s.fn.hasThis && r.chance(0.4) ? 'this' : s.find(['object'])?.name;
  if (!owner) return `host.${field(s, r)}`;
  if (r.chance(0.08)) return `${owner}[${variable(s, r)} ? 'x' : 'y']`;
  if (r.chance(0.03)) return `${owner}[noisy('x')]`;
  return `${owner}${r.chance(0.06) ? '.next' : ''}.${field(s, r)}`;
}

function target(s, r) {
  return (r.chance(s.assuming ? 0.5 : 0.8) && s.findWritable(['value'])?.name) || member(s, r, true);
}

const assignment = (s, r, depth) => `${target(s, r)} ${r.pick(ASSIGNMENTS)} ${s.value(depth)}`;

function update(s, r) {
  const operator = r.pick(['++', '++', '--']);
  return r.chance(0.6) ? `${target(s, r)}${operator}` : `${operator}${target(s, r)}`;
}

function argumentsFor(s, r, { parameters }, depth) {
  const make = { object: () => s.object(), list: () => s.list(), depth: () => r.pick(['0', '1', '2', '3']) };
  const texts = parameters.map((type) => make[type]?.() ?? (r.chance(0.3) ? literal(s, r) : s.value(depth)));
  if (r.chance(0.1)) texts.push(s.value(depth));
  else if (parameters.at(-1) === 'value' && r.chance(0.15)) texts.splice(-1, 1, ...r.pick([[], [`...${s.list()}`]]));
  return texts.join(', ');
}

function call(s, r, depth, callee = s.find(['function'])) {
  if (!callee) return undefined;
  const list = argumentsFor(s, r, callee, depth);
  if (callee.owner) return `${callee.owner}.${callee.method}(${list})`;
  if (r.chance(0.04)) return `${callee.name}.call(${s.object()}, ${list})`;
  return `${callee.name}${r.chance(0.03) ? '?.' : ''}(${list})`;
}

function tableLoad(s, r) {
  const table = s.find(['table']);
  if (!table) return undefined;
  const key = r.pick(table.keys);
  if (r.chance(0.12)) return `${table.name}[${r.pick([variable(s, r), '0', '1'])}]`;
  return r.chance(0.04) ? `${table.name}.missing` : `${table.name}${key}`;
}

function numeric(s, r) {
  const operand = variable(s, r);
  return r.pick([`(${operand} | 0)`, `(+${operand})`, `(${operand} & 7)`, `(${operand} >>> 0)`]);
}

const atom = {
  variable: [10, variable],
  literal: [4, literal],
  tableLoad: [2, tableLoad],
  load: [2, (s, r) => s.remember('value', member(s, r))],
  repeat: [3, (s) => s.recall('value')],
};

const value = {
  arithmetic: [8, (s, r, d) => `(${s.value(d)} ${r.pick(ARITHMETIC)} ${s.value(d)})`],
  reusable: [6, (s, r) => s.remember('value', `(${variable(s, r)} ${r.pick(ARITHMETIC)} ${s.atom()})`)],
  repeat: [6, (s) => s.recall('value')],
  numeric: [2, numeric],
  identity: [
    1,
    (s, r, d) => `(${s.value(d)} ${r.pick(['+ 0', '- 0', '* 1', '* 0', '/ 1', '| 0', "+ ''", '** 2', '* -1'])})`,
  ],
  unary: [2, (s, r, d) => `(${r.pick(['-', '-', '+', '~', '!', '!!', 'typeof ', 'void '])}${s.value(d)})`],
  comparison: [2, (s, r, d) => `(${s.test(d)})`],
  logical: [3, (s, r, d) => `(${s.value(d)} ${r.pick(['&&', '||', '??'])} ${s.value(d)})`],
  conditional: [3, (s, r, d) => `(${s.test(d)} ? ${s.value(d)} : ${s.value(d)})`],
  assignment: [3, (s, r, d) => `(${assignment(s, r, d)})`],
  update: [2, (s, r) => `(${update(s, r)})`],
  sequence: [1, (s, r, d) => `(${s.value(d)}, ${s.value(d)})`],
  load: [3, (s, r) => s.remember('value', member(s, r))],
  length: [1, (s) => s.find(['list'])?.name.concat('.length')],
  call: [9, call],
  logged: [2, (s, r, d) => `log(${s.value(d)})`],
  unknown: [2, (s, r) => r.pick(['pick(3)', 'pick(2)', 'poke()'])],
  methodCall: [2, (s, r, d) => `host.method(${s.value(d)}, ${call(s, r, d) ?? s.value(d)})`],
  construction: [0.4, (s, r, d) => `new host.Box(${call(s, r, d) ?? s.value(d)}).x`],
  template: [1, (s, r, d) => `${r.chance(0.25) ? 'tag' : ''}\`<\${${s.value(d)}}|\${${s.value(d)}}>\``],
  literalLoad: [0.7, (s, r, d) => r.pick([`[${s.value(d)}, ${s.value(d)}][${r.between(0, 2)}]`, `(${s.object()}).x`])],
  symbol: [0.1, () => 'Symbol.iterator'],
  undeclared: [0.2, (s, r) => r.pick(['(typeof undeclared)', '(typeof undeclared)', 'undeclared'])],
  deletion: [0.3, (s, r) => `(delete ${member(s, r, true)})`],
  sentinel: [1, (s) => s.find(['sentinel'])?.name],
  noisy: [1, (s, r) => `noisy(${literal(s, r)})`],
  yield: [8, (s, r, d) => s.fn.generator && (r.chance(0.15) ? `(yield* ${s.list()})` : `(yield ${s.value(d)})`)],
  await: [8, (s, r, d) => s.fn.async && `(await ${s.value(d)})`],
  context: [
    0.5,
    (s, r) => s.fn.hasArguments && r.pick(['arguments.length', 'arguments[0]', '(typeof this)', '(!new.target)']),
  ],
  optionalChain: [
    2,
    (s, r, d) =>
      r.oneOf(
        () => `${s.find(['object'])?.name ?? 'host'}?.next?.${field(s, r)}`,
        () => `(${variable(s, r)})?.[${s.value(d)}]`,
        () => `host.${r.pick(['method', 'absent'])}?.(${s.value(d)})`,
        () => `(${s.test(0)} ? host : null)?.method(${s.value(d)})${r.pick(['', '?.x'])}`,
        () => `(host?.method)(${s.value(d)})`,
        () => `(0, host.method)(${s.value(d)})`,
      ),
  ],
  builtin: [
    2,
    (s, r, d) =>
      s.remember(
        'value',
        r.oneOf(
          () => `Math.${r.pick(['abs', 'floor', 'round', 'sqrt', 'sign'])}(${s.value(d)})`,
          () => `Math.${r.pick(['max', 'min', 'imul'])}(${s.value(d)}, ${s.atom()})`,
          () => `'a1 b'${r.pick(['.charCodeAt', '.charAt'])}(${s.atom()})`,
          () => `('' + ${s.atom()}).length`,
          () => `'abc'[${s.atom()}]`,
        ),
      ),
  ],
  // Its conversion changes a variable that the code around it may be holding on to.
  meddlingOperand: [
    0.7,
    (s, r) => {
      const victim = !s.assuming && s.findWritable(['value'])?.name;
      return victim && `({ valueOf() { log('meddle'); return ${victim} = ${literal(s, r)}; } })`;
    },
  ],
};

function flagTest(s, r, depth, flag = s.find(['flag'])) {
  if (!flag) return undefined;
  const { name, domain } = flag;
  if (r.chance(domain.includes('true') ? 0.8 : 0.2)) return r.pick([name, `!${name}`]);
  if (r.chance(0.1)) return `typeof ${name} === '${r.pick(TYPES)}'`;
  return `${name} ${r.pick(r.chance(0.75) ? ['===', '!=='] : COMPARISONS)} ${r.pick(domain)}`;
}

const remembered = (make) => (s, r) => s.remember('test', make(s, r));

const test = {
  truthy: [3, remembered((s, r) => `${r.pick(['', '', '!'])}${variable(s, r)}`)],
  againstConstant: [5, remembered((s, r) => `${variable(s, r)} ${r.pick(COMPARISONS)} ${literal(s, r)}`)],
  againstVariable: [2, remembered((s, r) => `${s.atom()} ${r.pick(COMPARISONS)} ${variable(s, r)}`)],
  bit: [2, remembered((s, r) => `${variable(s, r)} & ${r.pick(['1', '2'])}`)],
  type: [1.5, remembered((s, r) => `typeof ${variable(s, r)} ${r.pick(['===', '!==', '=='])} '${r.pick(TYPES)}'`)],
  nullish: [
    1.5,
    remembered((s, r) => `${variable(s, r)} ${r.pick(['==', '!=', '===', '!=='])} ${r.pick(['null', 'undefined'])}`),
  ],
  flag: [7, flagTest],
  repeat: [6, (s) => s.recall('test')],
  unknown: [2, () => 'pick(2)'],
  membership: [0.4, (s, r) => r.pick([`('${field(s, r)}' in ${s.object()})`, `${s.atom()} instanceof Object`])],
  sameObject: [0.4, (s) => `(${s.object()}) === ${s.object()}`],
  general: [3, (s, r, d) => d > 0 && `${s.value(d)} ${r.pick(COMPARISONS)} ${s.value(d)}`],
  call: [2, (s, r, d) => d > 0 && call(s, r, d - 1)],
  negation: [1, (s, r, d) => d > 0 && `!(${s.test(d - 1)})`],
  logical: [4, (s, r, d) => d > 0 && `(${s.test(d - 1)} ${r.pick(['&&', '||'])} ${s.test(d - 1)})`],
  conditional: [0.5, (s, r, d) => d > 0 && `(${s.test(0)} ? ${s.test(0)} : ${s.test(0)})`],
};

function objectLiteral(s, r) {
  const fields = r.shuffled([`x: ${s.value(1)}`, `y: ${s.atom()}`]);
  if (r.chance(0.3)) {
    const other = s.find(['object'])?.name ?? 'host';
    const extras = [
      `...${other}`,
      `next: ${other}`,
      `x: ${s.atom()}`,
      `[log('y')]: ${s.atom()}`,
      `__proto__: ${other}`,
    ];
    fields.splice(r.between(0, 2), 0, r.pick(extras));
  }
  return `{ ${fields.join(', ')} }`;
}

const object = {
  variable: [6, (s) => s.find(['object'])?.name],
  literal: [3, objectLiteral],
  watched: [0.7, () => 'watched()'],
  self: [1, (s) => s.fn.hasThis && 'this'],
};

const list = {
  variable: [6, (s) => s.find(['list'])?.name],
  literal: [3, (s, r) => `[${r.several(0, 3, () => s.atom()).join(', ')}]`],
  spread: [0.6, (s) => `[${s.atom()}, ...${s.find(['list'])?.name ?? 'items(1, 2)'}].slice(0, 5)`],
  holes: [0.3, (s) => `[${s.atom()}, , ${s.atom()}]`],
};

module.exports = {
  grammar: { atom, value, test, object, list },
  ARITHMETIC,
  argumentsFor,
  assignment,
  call,
  field,
  flagTest,
  literal,
  member,
  objectLiteral,
  target,
  update,
  variable,
};
