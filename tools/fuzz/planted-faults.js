/**
 * Plausible but wrong optimisations, as Babel plugins. Run over the optimiser's output, each shows that the
 * generated programs can tell such a mistake from a correct change.
 */
const { template } = require('@babel/core');
const t = require('@babel/types');

const plugin = (visitor) => () => ({ visitor });
const OPPOSITES = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

const PLANTED_FAULTS = {
  /** Forgets NaN. */
  'invert-comparison': plugin({
    BinaryExpression: {
      exit(path) {
        const { operator, left, right } = path.node;
        if (!OPPOSITES[operator]) return;
        path.replaceWith(t.unaryExpression('!', t.binaryExpression(OPPOSITES[operator], left, right)));
        path.skip();
      },
    },
  }),

  /** Forgets -0, NaN and conversions. */
  'fold-times-zero': plugin({
    BinaryExpression(path) {
      const { operator, left, right } = path.node;
      if (operator === '*' && t.isIdentifier(left) && t.isNumericLiteral(right, { value: 0 })) path.replaceWith(right);
    },
  }),

  /** Forgets that the operands' effects have an order. */
  'commute-product': plugin({
    BinaryExpression({ node }) {
      if (node.operator === '*') [node.left, node.right] = [node.right, node.left];
    },
  }),

  /** Forgets per-iteration bindings. */
  'let-to-var': plugin({
    ForStatement(path) {
      if (!t.isVariableDeclaration(path.node.init, { kind: 'let' })) return;
      for (const name of Object.keys(t.getBindingIdentifiers(path.node.init))) path.scope.rename(name);
      path.node.init.kind = 'var';
    },
  }),

  /** Forgets that a finaliser also runs on abrupt exits. */
  'finally-as-sequel': plugin({
    TryStatement(path) {
      const { block, handler, finalizer } = path.node;
      if (finalizer) path.replaceWith(t.blockStatement([handler ? t.tryStatement(block, handler) : block, finalizer]));
    },
  }),

  /** Forgets getters, conversions and errors. */
  'drop-unused-value': plugin({
    ExpressionStatement(path) {
      const { expression } = path.node;
      const isSimple = (node) => t.isIdentifier(node) || t.isNumericLiteral(node);
      const operands = t.isBinaryExpression(expression) ? [expression.left, expression.right] : [expression.object];
      if (operands.every(isSimple)) path.remove();
    },
  }),

  /** Forgets aliases: loads a parameter's field only once where nothing stores through that name. */
  'ignore-aliases': plugin({
    FunctionDeclaration(path) {
      for (const parameter of path.node.params.filter((node) => t.isIdentifier(node))) {
        const { constant, referencePaths } = path.scope.getBinding(parameter.name);
        const uses = referencePaths
          .map((use) => use.parentPath)
          .filter((use) => t.isIdentifier(use.node.property, { name: 'x' }));
        const onlyRead = uses.every(
          (use) =>
            use.isMemberExpression() && !['left', 'argument', 'value'].includes(use.key) && use.listKey !== 'elements',
        );
        if (!constant || uses.length === 0 || !onlyRead) continue;
        const held = path.scope.generateUidIdentifier('held');
        path.scope.push({ id: held });
        for (const use of uses) use.replaceWith(t.assignmentExpression('??=', t.cloneNode(held), use.node));
      }
    },
  }),

  /** Forgets that an error has an identity: throws a like one in place of the one that was caught. */
  'copy-error': plugin({
    ThrowStatement({ node, scope }) {
      const { name } = node.argument;
      if (!name || !scope.getBinding(name)?.path.isCatchClause()) return;
      node.argument = template.expression.ast(`${name}?.stack ? new ${name}.constructor() : ${name}`);
    },
  }),

  /** Takes `Symbol()` for a constant, and copies it to wherever the program passes or stores it. */
  'copy-symbol': plugin({
    VariableDeclarator({ node: { id, init }, scope }) {
      const binding = t.isIdentifier(init?.callee, { name: 'Symbol' }) && scope.getBinding(id.name);
      for (const use of binding?.constant ? binding.referencePaths : [])
        if (use.inList || use.parentPath.isObjectProperty()) use.replaceWith(t.cloneNode(init));
    },
  }),

  /** Forgets that a function is an object too, whose properties others can read. */
  'drop-store-to-function': plugin({
    AssignmentExpression(path) {
      const { object, property } = path.node.left;
      const binding = t.isIdentifier(object) && path.scope.getBinding(object.name);
      if (!binding || !t.isFunction(binding.path.node.init ?? binding.path.node)) return;
      const isRead = binding.referencePaths.some(
        ({ parent, parentPath }) => parent.property?.name === property.name && parentPath.key !== 'left',
      );
      if (!isRead) path.replaceWith(path.node.right);
    },
  }),

  /** Forgets that another script can read a global that this one only writes. */
  'drop-store-to-global': plugin({
    AssignmentExpression(path) {
      const { operator, left, right } = path.node;
      const binding = operator === '=' && t.isIdentifier(left) && path.scope.getBinding(left.name);
      if (binding && binding.scope.path.isProgram() && !binding.referenced) path.replaceWith(right);
    },
  }),

  /** Changes no behaviour, but multiplies once more: only counting operations finds it. */
  'multiply-in-vain': plugin({
    ReturnStatement({ node }) {
      const product = t.binaryExpression('*', t.numericLiteral(2), t.numericLiteral(3));
      if (node.argument) node.argument = t.sequenceExpression([product, node.argument]);
    },
  }),
};

module.exports = { PLANTED_FAULTS };
