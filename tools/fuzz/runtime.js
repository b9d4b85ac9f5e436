/**
 * The world of a generated program: code that the optimiser cannot see, and that records all that reaches it.
 * `installRuntime` is turned into text and run in the program's own realm, so it must use nothing outside itself.
 * With `assuming`, it has no accessors or proxies, and its conversions are pure.
 */
function installRuntime(assuming) {
  const LONGEST_TRACE = 3000;
  const outcome = { trace: [], runaway: false };
  const labels = new Map([[globalThis, 'global']]);
  const identities = new Map();
  const closures = [];
  let hooks = [];
  let [seed, fuel, poking] = [1, 10, false];

  // Source text and the wording of errors are not preserved, and a list's text would change with its contents.
  Error.stackTraceLimit = 0;
  Function.prototype.toString = () => '[function]';
  Error.prototype.toString = function () {
    return this.name;
  };
  if (assuming) Array.prototype.toString = Object.getPrototypeOf(Int8Array.prototype).toString = () => '[list]';

  function draw(count) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 12) % count;
  }
  const drawFrom = (choices) => choices[draw(choices.length)];

  const shortened = (text) => `${text.slice(0, 100)}…${text.length}…${text.length < 1e5 ? text.slice(-100) : ''}`;

  function identityOf(value) {
    if (!identities.has(value)) identities.set(value, `#${identities.size}`);
    return identities.get(value);
  }

  /** What kind of object it is, and the keys that hold the engine's wording, its stack or what the kind has said. */
  function kindOf(value) {
    if (typeof value === 'function')
      return [`function ${value.name}/${value.length}`, ['name', 'length', 'arguments', 'caller']];
    if (!Object.hasOwn(value, 'stack')) return ['', []];
    if (/call stack|Invalid string length|too big/.test(value.message)) outcome.runaway = true;
    return [value.name, ['message', 'stack']];
  }

  /** Shows a value, with its identity, without running any of its code. */
  function show(value, depth = 4, shown = new Set()) {
    if (typeof value === 'string') return JSON.stringify(value.length > 200 ? shortened(value) : value);
    if (typeof value === 'bigint') return `${BigInt.asIntN(128, value)}n`;
    if (typeof value === 'symbol') return identityOf(value) + String(value);
    if (Object(value) !== value) return Object.is(value, -0) ? '-0' : String(value);
    if (labels.has(value)) return labels.get(value);
    const [kind, hiddenKeys] = kindOf(value);
    const heading = identityOf(value) + kind;
    if (depth === 0 || shown.has(value)) return heading;
    shown.add(value);
    const keys = Reflect.ownKeys(value).filter((key) => !hiddenKeys.includes(key));
    const entries = keys.map((key) => {
      const { get, set, ...property } = Object.getOwnPropertyDescriptor(value, key);
      const content = 'value' in property ? show(property.value, depth - 1, shown) : `accessor(${!!get},${!!set})`;
      return `${typeof key === 'symbol' ? show(key) : key}:${content}`;
    });
    if (!Object.isExtensible(value)) entries.push('closed');
    if (!Object.getPrototypeOf(value)) entries.push('no prototype');
    // An array's own text may have been replaced above.
    const fields = entries.join();
    return heading + (Array.isArray(value) ? `[${fields}]` : `{${fields}}`);
  }

  function record(event, ...values) {
    if (outcome.trace.length >= LONGEST_TRACE) {
      outcome.runaway = true;
      throw new RangeError('the trace is too long');
    }
    outcome.trace.push(`${event} ${values.map((value) => show(value)).join(' ')}`);
  }

  function attempt(event, action) {
    try {
      record(event, action());
    } catch (error) {
      record(`${event} threw`, error);
    }
  }

  /** Lets the program's own hooks run, as any unknown code might. */
  function poke() {
    if (poking) return 0;
    poking = true;
    for (const hook of hooks.slice(-4)) attempt('hook', hook);
    poking = false;
    return 1;
  }

  function labelled(kind, object) {
    labels.set(object, `${kind}${labels.size}`);
    return object;
  }

  function noisy(value) {
    if (assuming) return labelled('operand', { valueOf: () => value, toString: () => String(value) });
    let conversions = 0;
    const convert = (how) => () => {
      record(how, operand);
      poke();
      return typeof value === 'number' ? value + conversions++ : value;
    };
    const operand = labelled('operand', { valueOf: convert('valueOf'), toString: convert('toString') });
    return operand;
  }

  function spyOn(target) {
    const handler = {};
    for (const trap of ['get', 'set', 'has', 'deleteProperty', 'ownKeys']) {
      handler[trap] = (_, key, value, receiver) => {
        record(trap, proxy, key, trap === 'set' ? value : undefined);
        poke();
        if (trap === 'get' && key === 'y' && typeof target.y === 'number') return target.y++;
        if (trap !== 'set') return Reflect[trap](target, key, ...(trap === 'get' ? [target] : []));
        return Reflect.set(target, key, value, receiver === proxy ? target : receiver);
      };
    }
    const proxy = labelled('proxy', new Proxy(target, handler));
    return proxy;
  }

  function plainObject() {
    const object = { x: draw(4), y: draw(4), z: draw(3) };
    object.next = draw(2) ? object : { x: 5, y: 6 };
    return object;
  }

  function watched() {
    const object = plainObject();
    if (assuming) return object;
    if (draw(2)) return spyOn(object);
    let x = object.x;
    const get = () => (record('get x'), poke(), typeof x === 'number' ? x++ : x);
    const set = (value) => (record('set x', value), poke(), (x = value));
    return Object.defineProperty(object, 'x', { get, set });
  }

  function items(...values) {
    let position = 0;
    const iterator = {
      [Symbol.iterator]: () => (record('iterate'), iterator),
      next: () => (record('next'), poke(), { done: position >= values.length, value: values[position++] }),
      return: () => (record('close'), poke(), {}),
    };
    return labelled('iterator', iterator);
  }

  function bump(object) {
    for (const key of ['x', 'A', 'B', 0]) if (typeof object[key] === 'number') object[key]++;
    if (object.inner) bump(object.inner);
  }

  const host = {
    ...plainObject(),
    method(...values) {
      record('method', this, ...values);
      if (Object(values[0]) === values[0]) bump(values[0]);
      poke();
      return values[0];
    },
    Box: class {
      constructor(x) {
        record('construct', x, new.target);
        this.x = x;
      }
      read() {
        return this.x;
      }
    },
  };

  labels.set(host, 'host');
  if (!assuming) {
    // Shows whether a method is looked up before or after the arguments of its call are evaluated.
    const { method } = host;
    Object.defineProperty(host, 'method', { get: () => (record('look up method'), method) });
  }

  // prettier-ignore
  const ODD = [-0, NaN, 0.5, -1, 2 ** 31, -Infinity, '', '1', 'a', null, undefined, undefined, true, false, 0n, 2n, Symbol('s')];

  const smallNumber = () => drawFrom([0, 0, 1, 1, 2, 3, 7]);
  const oddValue = () => (draw(2) ? drawFrom(ODD) : smallNumber());
  const anyValue = () => (draw(3) ? oddValue() : noisy(draw(3)));
  /** What each call of the program's main function draws its values from. */
  const CALLS = [
    smallNumber,
    smallNumber,
    smallNumber,
    smallNumber,
    () => noisy(draw(3)),
    oddValue,
    oddValue,
    anyValue,
  ];

  function drawArguments(value) {
    const object = () => (value === anyValue && draw(4) === 0 ? null : draw(3) === 0 ? watched() : plainObject());
    const buffer = new Uint8Array([3, 1, 4, 1, 5, 9, 2, 6]).buffer;
    const viewsOnly = draw(assuming ? 3 : 8) === 0;
    function list() {
      if (viewsOnly) return new (drawFrom([Uint8Array, Int8Array, Int16Array]))(buffer, drawFrom([0, 0, 2]), 3);
      const values = Array.from({ length: draw(5) }, value);
      return !assuming && draw(6) === 0 ? spyOn(values) : values;
    }
    const [first, values] = [object(), list()];
    const receiver = (draw(2) && first) || plainObject();
    return [receiver, value(), value(), value(), first, values, draw(2) ? first : object(), draw(2) ? values : list()];
  }

  /** Resumes a generator in every way, with other code running in between. */
  async function drive(generator) {
    for (let step = 0; step < 12; step++) {
      const resumed = generator[draw(8) ? 'next' : drawFrom(['throw', 'return'])](draw(3));
      const { value, done } = resumed instanceof Promise ? await resumed : resumed;
      record(done ? 'finished' : 'yielded', value);
      if (done) return;
      poke();
    }
  }

  /** Runs beside an async function, so that the number of its suspensions shows in the trace. */
  async function tick() {
    for (let turn = 0; turn < 6; turn++) {
      await null;
      record('tick');
      poke();
    }
  }

  async function run(main, firstSeed = 0) {
    const lastingHooks = hooks;
    for (const [call, value] of CALLS.entries()) {
      [seed, fuel, hooks] = [firstSeed * 7919 + call * 104729, 10, [...lastingHooks]];
      const [receiver, ...values] = drawArguments(value);
      if (call % 3 === 2) poke();
      try {
        let result = main.apply(receiver, values);
        if (result instanceof Promise) [result] = await Promise.all([result, tick()]);
        if (/Generator/.test(Object.prototype.toString.call(labels.has(result) || result))) await drive(result);
        else record('returned', result);
      } catch (error) {
        record('threw', error);
      }
      record('left', receiver, host.x, host.y, host.z, host.next, ...values.slice(3));
      for (const closure of closures.splice(0).slice(0, 12)) attempt('closure', closure);
      globalThis.afterCall?.();
    }
  }

  Object.assign(globalThis, {
    host,
    items,
    noisy,
    watched,
    poke: () => (record('poke'), poke()),
    run: (main, firstSeed) => void run(main, firstSeed).catch(() => (outcome.runaway = true)),
    log(...values) {
      record(this === globalThis ? 'log' : 'log with a this', ...values);
      return values[0];
    },
    pick: (count) => (record('pick'), draw(count)),
    more: () => (record('more'), fuel-- > 0 && draw(5) > 0),
    tag: (strings, ...values) => (record('tag', strings, ...values), values[0]),
    later: (closure) => void closures.push(closure),
    hook: (hook) => void hooks.push(hook),
    leak: (object) => (record('leak', object), void hooks.push(() => bump(object))),
    replaceGlobal(name) {
      hooks.push(() => void (globalThis[name] = typeof globalThis[name] === 'function' ? () => 42 : 42));
    },
    risky() {
      record('risky');
      if (draw(3) === 0) throw new EvalError('risky');
    },
  });
  outcome.show = show;
  return outcome;
}

module.exports = { installRuntime };
