/** Productions for what the program never looks at itself: which error or symbol it has, and stores that only others read. */
const { loop } = require('./statements');

function rethrownError(s, r) {
  const [first, second] = [s.uniqueName('error'), s.uniqueName('error')];
  const cause = r.pick(['risky();', 'null.x;', `if (${s.test()}) throw new RangeError();`]);
  const mark = r.chance(0.3) ? `${first}.x = ${s.atom()};` : '';
  const inner = `try { ${cause} } catch (${first}) { log(${first}); ${mark} throw ${first}; }`;
  return `try { ${inner} } catch (${second}) { log(${second}); }`;
}

/** One that is made in a loop must be new each time, and one that is made before it must not. */
function madeOnce(s, r) {
  const name = s.uniqueName('made');
  const made = r.pick(['Symbol()', 'Symbol()', "Symbol('s')", "Symbol.for('s')", 'new TypeError()']);
  const use = () => `log(${r.pick([name, name, name, `[${name}]`, `{ [${name}]: 1 }`])});`;
  const definition = `const ${name} = ${made};`;
  return r.chance(0.5) ? `${definition}\n${loop(s, r, use)}` : loop(s, r, () => `${definition}\n${use()}\n${use()}`);
}

function functionWithProperty(s, r) {
  const name = s.uniqueName('fn');
  const body = r.pick(['return a + 1;', `${name}.last = a; return a;`]);
  const text = r.pick([`const ${name} = (a) => { ${body} };`, `const ${name} = function (a) { ${body} };`]);
  const store = r.chance(0.7) ? `${name}.x = ${s.atom()};` : '';
  const use = `log(${name}(${s.atom()}));`;
  s.declare('function', { name, parameters: ['value'] });
  return `${text}\n${store}\n${use}\n${r.pick([`log(${name});`, `later(() => ${name});`])}`;
}

/** At the top of a script, it is a global. */
function unreadVariable(s, r) {
  const [name, setter] = [s.uniqueName('last'), s.uniqueName('fn')];
  const body = r.pick([`${name} = a;`, `for (let i = 0; i < 3; i++) ${name} = a ? i : a;`]);
  const use = `${setter}(${s.atom()});`;
  s.declare('function', { name: setter, parameters: ['value'] });
  return `${s.mutableKind()} ${name};\nconst ${setter} = (a) => { ${body} return a; };\n${use}`;
}

const statement = {
  rethrownError: [0.7, rethrownError],
  madeOnce: [1.2, madeOnce],
  functionWithProperty: [0.7, functionWithProperty],
};

module.exports = { grammar: { definition: { unreadVariable: [1.5, unreadVariable] }, statement } };
