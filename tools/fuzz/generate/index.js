/** Writes a small, terminating program that calls the functions of `runtime.js`. */
const memory = require('./memory');
const { Scope } = require('./scope');

const GRAMMARS = [
  ...['./expressions', './statements', './branches', './ordering', './functions', './methods', './constants'].map(
    (file) => require(file).grammar,
  ),
  require('./scanners').grammar,
  require('./cursors').grammar,
  require('./modules').grammar,
  require('./narrowing').grammar,
  require('./standard').grammar,
  require('./identities').grammar,
  memory.grammar,
  memory.localObjects,
];

/**
 * Each program favours a few productions and all but drops others: rare combinations come up far more often that
 * way than when every program draws from the same weights.
 */
function drawGrammar(random, assuming) {
  const weighted = {};
  for (const grammar of GRAMMARS) {
    const emphasis = assuming && grammar === memory.grammar ? 8 : 1;
    for (const [symbol, productions] of Object.entries(grammar)) {
      for (const [weight, production] of Object.values(productions)) {
        const taste = symbol === 'atom' ? random.pick([0.5, 1, 2]) : random.pick([0.05, 0.05, 1, 1, 1, 4]);
        (weighted[symbol] ??= []).push([weight * emphasis * taste, production]);
      }
    }
  }
  return weighted;
}

/** The function that the runtime calls with several argument lists, and drives if it is a generator or async. */
function mainFunction(top, r) {
  const [async, generator] = [r.chance(0.1), r.chance(0.1)];
  const s = top.inFunction({ async, generator, hasThis: true });
  const types = [
    'value',
    'value',
    'value',
    'object',
    'list',
    ...(s.assuming || r.chance(0.3) ? ['object', 'list'] : []),
  ];
  const parameters = types.map((type) =>
    s.declare(type, { kind: 'parameter', name: type === 'value' ? s.shadowingName() : undefined }),
  );
  // Parameters of unknown type block most folding and motion, so some are converted first.
  const body = parameters
    .slice(0, 3)
    .flatMap((name) => (r.chance(0.25) ? r.pick([`${name} |= 0;`, `${name} = +${name};`]) : []));
  body.push(`let ${s.declare('value')} = ${r.pick(['0', '0', '1', "''"])};`);
  top.program.fuel = r.between(2, 5);
  while (top.program.fuel-- > 0) body.push(s.expand('statement'), s.statements(0, 1));
  const results = s
    .visible()
    .filter(({ type, writable }) => writable && ['value', 'flag'].includes(type) && r.chance(0.8));
  body.push(`return [${results.map(({ name }) => name).join(', ')}];`);
  return `${async ? 'async ' : ''}function${generator ? '*' : ''} main(${parameters.join(', ')}) {\n${body.join('\n')}\n}`;
}

/** Another script may replace the top-level `var`s and functions of this one. */
function replacedGlobal(top, r) {
  const binding = top.find(['value', 'function'], ({ kind, replaceable }) => kind === 'var' || replaceable);
  return binding && r.chance(0.4) ? `replaceGlobal('${binding.name}');` : '';
}

/** With `assuming`, the program keeps the assumptions. Returns `{ source, sourceType }`. */
function generateProgram(random, { assuming }) {
  const layout = random.pick(['script', 'wrapped', 'wrapped', 'module', 'module']);
  const strict = layout === 'module' || random.chance(0.4);
  const program = {
    random,
    assuming,
    grammar: drawGrammar(random, assuming),
    oddness: random.pick([0, 0.05, 0.1, 0.4]),
    hasAccessors: random.chance(assuming ? 0.25 : 0.15),
    /** How many more compound statements may be written. */
    fuel: random.between(0, 1),
    namesMade: 0,
  };
  const top = new Scope(program);
  top.fn = { scope: top, names: new Set(), strict };

  const parts = random.several(0, 3, () => top.expand('definition'));
  parts.push(mainFunction(top, random), layout === 'script' ? replacedGlobal(top, random) : '');
  parts.push(`run(main, ${random.between(1, 9999)});`);
  const body = parts.join('\n').replace(/\n{2,}/g, '\n');
  const directive = strict && layout !== 'module' ? "'use strict';\n" : '';
  return {
    source: layout === 'wrapped' ? `(function () {\n${directive}${body}\n})();` : directive + body,
    sourceType: layout === 'module' ? 'module' : 'script',
  };
}

module.exports = { generateProgram };
