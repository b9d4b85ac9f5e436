/** Reaches a script's top-level variables. Another script could read them all, but `eval` puts few on the global object. */
const traverse = require('@babel/traverse').default;
const { parse } = require('../shared/compile');

/** The text of an object's properties, `name: () => name`, to be evaluated at the end of the script. */
function topLevelReaders(script) {
  let names;
  traverse(parse(script), {
    Program(path) {
      names = Object.keys(path.scope.bindings);
      path.stop();
    },
  });
  return names
    .sort()
    .map((name) => `${name}: () => ${name}`)
    .join(', ');
}

module.exports = { topLevelReaders };
