/**
 * A place in the program being written: what is in scope, which jumps are legal, and the way into the grammar.
 *
 * A binding has a loose type, so that most operations succeed: 'value' (anything, mostly a number), 'flag' (one
 * of the constants in its `domain`), 'counter' (bounds a loop, so nothing else writes it), 'object' (has the
 * fields x and y), 'list', 'table', 'sentinel', 'function', 'generator' or 'class'.
 */

// Few names, so that callers, helpers and outer scopes keep using the same ones.
const NAMES = [...'abcdefhijknopqrstuvw', '_t', 't0', 't1', '_a', 'tmp', 'result'];
const DEEPEST_NESTING = 4;

class Scope {
  /** `program` holds what is common to one program; `traits` override what is inherited from `parent`. */
  constructor(program, parent, traits) {
    this.program = program;
    this.random = program.random;
    this.parent = parent;
    this.bindings = [];
    this.remembered = [];
    this.depth = parent ? parent.depth + 1 : 0;
    this.fn = parent?.fn;
    this.labels = parent?.labels ?? [];
    this.canBreak = parent?.canBreak ?? false;
    this.canContinue = parent?.canContinue ?? false;
    Object.assign(this, traits);
  }

  /** Whether the program has to keep the assumptions. */
  get assuming() {
    return this.program.assuming;
  }

  nested(traits) {
    return new Scope(this.program, this, traits);
  }

  inLoop(label) {
    const labels = label ? [...this.labels, { name: label, isLoop: true }] : this.labels;
    return this.nested({ canBreak: true, canContinue: true, labels });
  }

  inFunction({ arrow = false, ...traits } = {}) {
    const { strict, hasThis, hasArguments } = this.fn;
    const scope = this.nested({ labels: [], canBreak: false, canContinue: false });
    const own = arrow ? { hasThis, hasArguments } : { hasArguments: true };
    scope.fn = { scope, names: new Set(), strict, canReturn: true, ...own, ...traits };
    return scope;
  }

  /** The visible bindings, innermost and latest first. */
  visible() {
    const byName = new Map();
    for (let scope = this; scope; scope = scope.parent) {
      for (const binding of scope.bindings.toReversed())
        if (!byName.has(binding.name)) byName.set(binding.name, binding);
    }
    return [...byName.values()];
  }

  /** A visible binding of one of the types, more often a near one; or undefined. */
  find(types, accepts = () => true) {
    const candidates = this.visible().filter((binding) => types.includes(binding.type) && accepts(binding));
    return candidates[Math.floor(this.random.next() ** 1.5 * candidates.length)];
  }

  findWritable(types) {
    return this.find(types, (binding) => binding.writable);
  }

  /** A name that is neither visible nor used in this function. */
  freshName() {
    const taken = new Set(this.visible().map(({ name }) => name));
    const free = NAMES.filter((name) => !taken.has(name) && !this.fn.names.has(name));
    const name = free.length > 0 ? this.random.pick(free.slice(0, 4)) : this.uniqueName('v');
    this.fn.names.add(name);
    return name;
  }

  /** Now and then the name of an outer value, which the new binding will hide. */
  shadowingName() {
    const hideable = (binding) =>
      !this.bindings.includes(binding) && !(binding.kind === 'var' && binding.fn === this.fn);
    const hidden = this.random.chance(0.12) && this.find(['value'], hideable);
    return hidden ? hidden.name : this.freshName();
  }

  uniqueName(prefix) {
    return `${prefix}${this.program.namesMade++}`;
  }

  /** Brings a binding into scope and returns its name. */
  declare(type, { kind = 'let', name = this.freshName(), ...details } = {}) {
    const writable = kind !== 'const' && ['value', 'flag', 'object', 'list'].includes(type);
    (kind === 'var' ? this.fn.scope : this).bindings.push({ type, kind, name, writable, fn: this.fn, ...details });
    return name;
  }

  mutableKind() {
    return this.random.pick(['let', 'let', 'var']);
  }

  /** Keeps an expression, so that later code in this scope can repeat it. */
  remember(symbol, text) {
    if (!/\b(yield|await|this|arguments)\b/.test(text)) this.remembered.push({ symbol, text });
    return text;
  }

  recall(symbol) {
    const texts = [];
    for (let scope = this; scope; scope = scope.parent) {
      for (const entry of scope.remembered) if (entry.symbol === symbol) texts.push(entry.text);
    }
    return this.random.pick(texts);
  }

  /** Writes one of a symbol's productions. A production returns nothing where it does not apply. */
  expand(symbol, depth) {
    for (;;) {
      const text = this.random.weighted(this.program.grammar[symbol])(this, this.random, depth);
      if (text) return text;
    }
  }

  atom() {
    return this.expand('atom');
  }

  value(depth = 2) {
    return depth <= 0 || this.random.chance(0.25) ? this.atom() : this.expand('value', depth - 1);
  }

  test(depth = 1) {
    return this.expand('test', depth);
  }

  object() {
    return this.expand('object');
  }

  list() {
    return this.expand('list');
  }

  simpleStatement() {
    return this.expand('simpleStatement');
  }

  statement() {
    const compound = this.program.fuel > 0 && this.depth <= DEEPEST_NESTING && this.random.chance(0.6);
    if (!compound) return this.simpleStatement();
    this.program.fuel--;
    return this.expand('statement');
  }

  statements(low = 1, high = 2) {
    return this.random.several(low, this.program.fuel > 0 ? high : Math.max(low, 1), () => this.statement()).join('\n');
  }

  /** Often logs a variable as the block ends: a wrong value shows only if something looks at it. */
  block(low, high) {
    const inner = this.nested();
    const body = inner.statements(low, high);
    const observed = this.random.chance(inner.bindings.length > 0 ? 0.7 : 0.15) && inner.find(['value', 'flag']);
    return `{\n${body}\n${observed ? `log(${observed.name});` : ''}\n}`;
  }
}

module.exports = { Scope };
