// Every fact proved about a random program is checked while that program runs among hostile neighbours.
const { transformFromAstSync, types: t } = require('@babel/core');
const { analyse } = require('./ask');

const PROGRAMS = Number(process.env.FACTS_PROGRAMS ?? 60);

function randomFrom(seed) {
  let state = seed * 2654435761;
  return (bound) => (((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound) | 0;
}

function generate(next) {
  let serial = 0;
  const pick = (...choices) => choices[next(choices.length)];
  const key = () => pick('p', 'q');

  function expression(names, depth) {
    const name = () => pick(...names);
    const inner = () => expression(names, depth - 1);
    const simple = [
      () => String(++serial),
      () => String(++serial),
      name,
      name,
      () => `${name()}.${key()}`,
      () => '({})',
    ];
    if (depth <= 0) return pick(...simple)();
    return pick(
      ...simple,
      () => `({ p: ${inner()}, q: ${inner()} })`,
      () => `({ p: ${inner()}, q: ${inner()} })`,
      () => `Object.freeze({ p: ${inner()} })`,
      () => `(() => [${name()}, ${name()}.${key()}].length)`,
      () => `(function () { ${block(names, depth - 1)} })`,
      () => `(class { ${pick('', 'static ')}${pick(`p = ${name()};`, `p() { ${name()}; }`)} })`,
      () => `(function (x) { ${block([...names, 'x'], depth - 1)} return ${pick('x', inner())}; })(${inner()})`,
      () => `(flip() ? ${inner()} : ${inner()})`,
      () => ((target) => `(${target} || (${target} = {}))`)(name()),
    )();
  }

  function statement(names, depth) {
    const name = () => pick(...names);
    const value = () => expression(names, depth);
    const simple = [
      () => `${name()} = ${value()};`,
      () => `${name()}.${key()} = ${value()};`,
      () => `${name()}.${key()} = ${value()};`,
      () => `${name()}.prototype.${key()} = ${value()};`,
      () => `typeof ${name()};`,
      () => `typeof ${name()}.${key()};`,
      () => `use(${value()});`,
      () => `use(() => { ${name()}.${key()}; });`,
      () => `${name()}${pick('', '.p')}(${value()});`,
      () => 'other();',
    ];
    if (depth <= 0) return pick(...simple)();
    const nested = () => `{ ${block(names, depth - 1)} }`;
    return pick(
      ...simple,
      () => `if (flip()) ${nested()}`,
      () => `for (let turn = 0; turn < 2; turn++) { ${block(names, depth - 1, 'continue')} }`,
      () => `try ${nested()} catch {}`,
      () => `switch (flip()) { case true: ${block(names, depth - 1, 'break')} }`,
    )();
  }

  function block(outer, depth, exit) {
    const own = Array.from({ length: 1 + next(3) }, () => `v${++serial}`);
    const names = [...outer.slice(-3), ...own];
    const lines = own.map((name, index) => {
      const visible = next(4) ? [...outer.slice(-3), ...own.slice(0, index), 'undefined'] : names;
      return pick(
        () => `${pick('var', 'let', 'const')} ${name} = ${expression(visible, depth)};`,
        () => `${pick('var', 'const')} ${name} = { p: ${expression(visible, depth - 1)}, q: ${++serial} };`,
        () => `${pick('var', 'let')} ${name};`,
        () => `function ${name}(x) { ${statement([...names, 'x'], depth - 1)} }`,
      )();
    });
    const extra = Array.from({ length: 1 + next(4) }, () => statement(names, depth));
    if (exit && next(2)) extra.push(`if (flip()) ${exit};`);
    for (const line of extra) lines.splice(next(2) ? lines.length : next(lines.length + 1), 0, line);
    if (exit === 'break') lines.splice(next(lines.length + 1), 0, ';default:');
    return lines.join('\n');
  }

  return next(2) ? `use(function () { ${block([], 2, 'return')} });` : block([], 2);
}

/** Puts a check before each read that a fact is proved about. */
function instrument(code) {
  const { program, scopes, facts } = analyse(code);
  const claims = [];
  const edits = [];
  const claim = ({ node, parent }, fact) => {
    const { left, argument, callee, type } = parent.node;
    if (node === left && type === 'AssignmentExpression') return;
    if (node === callee || (node === argument && type === 'UpdateExpression')) return;
    const id = t.numericLiteral(claims.push({ ...fact, line: node.loc.start.line }) - 1);
    const check = t.callExpression(t.identifier('check'), [id, t.arrowFunctionExpression([], t.cloneNode(node))]);
    edits.push(() => replace(parent.node, node, t.sequenceExpression([check, node])));
  };
  for (const reference of scopes.referenceOf.values()) {
    if (!reference.binding || reference.access !== 'read') continue;
    const { site } = reference;
    const member = site.parent.node.type === 'MemberExpression' && facts.memberValue(site.parent.node);
    // A property that is read only at start-up may change later.
    if (member) claim(site.parent, { value: member, lasts: member.kind === 'object' || member.kind === 'unknown' });
    if (facts.isInitialised(reference)) claim(site, { value: facts.settledValue(reference), lasts: true });
  }
  edits.forEach((edit) => edit());
  const options = { configFile: false, babelrc: false, cloneInputAst: false };
  return { claims, checked: transformFromAstSync(t.file(program), '', options).code };
}

function replace(parent, node, replacement) {
  for (const key of t.VISITOR_KEYS[parent.type]) {
    if (parent[key] === node) parent[key] = replacement;
    else if (Array.isArray(parent[key]))
      parent[key] = parent[key].map((child) => (child === node ? replacement : child));
  }
}

function run({ claims, checked }, next, tally) {
  const known = new Set();
  const settled = [];
  let fuel = 400;
  const attempt = (action) => {
    try {
      if (fuel-- > 0) action();
    } catch {
      // Random programs throw all the time, which is what exposes half-built scopes.
    }
  };
  const poke = (value) => {
    if (Object(value) !== value || value === Function.prototype || value === Object.prototype) return;
    known.add(value);
    if (typeof value === 'function') attempt(() => poke(value()));
    for (const key of ['p', 'q', 'prototype']) attempt(() => poke(value[key]));
    if (next(3) === 0) attempt(() => (value.q = 'changed'));
  };
  const other = () => [...known].slice(-4).forEach(poke);
  const check = (id, read) => {
    const { value: fact, lasts, line } = claims[id];
    if (fuel-- < -400) throw new Error('out of fuel');
    let value;
    try {
      value = read();
    } catch {
      return tally.wrong.push(`line ${line}: ${read} threw`);
    }
    if (!fact) return;
    tally.checked++;
    if (lasts) settled.push(() => Object.is(read(), value) || tally.wrong.push(`line ${line}: ${read} changed`));
    const holds =
      fact.kind === 'primitive' ? Object.is(value, fact.value) : [typeof value, 'unknown'].includes(fact.kind);
    if (!holds) tally.wrong.push(`line ${line}: ${read} is not that ${fact.kind}`);
  };

  const program = new Function('use', 'other', 'flip', 'check', `'use strict'; ${checked}`);
  attempt(() => program(poke, other, () => next(2) === 0, check));
  fuel = 100;
  other();
  settled.forEach((recheck) => recheck());
}

test('no fact about a random program fails when it runs', () => {
  const tally = { checked: 0, wrong: [] };
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const next = randomFrom(seed);
    const code = generate(next);
    const program = instrument(code);
    for (let turn = 0; turn < 3; turn++) run(program, next, tally);
    if (tally.wrong.length > 0) throw new Error(`seed ${seed}, ${tally.wrong[0]}\n${code}`);
  }

  expect(tally.checked).toBeGreaterThan(PROGRAMS * 10);
});
