/** Runs of statements that call nothing, cannot throw and cannot jump: once begun, they end before other code runs. */
import type * as t from '@babel/types';
import { isTypeOnly, unwrap } from '../scope/syntax';
import type { Binding, Scope } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { cached } from './recursion';

interface Span {
  from: number;
  to: number;
}

/** A `scalar` is a primitive that no operator throws on: neither a BigInt nor a symbol. */
type Outcome = 'scalar' | 'value' | 'noisy';

export class QuietRuns {
  constructor(
    private readonly file: FileIndex,
    private readonly builtins: Builtins,
  ) {}

  /** The first position, from this one on, at which control may leave the scope's own statements. */
  nextNoise(scope: Scope, position: number): number {
    const spans = this.noisySpans(scope);
    if (!spans) return position;
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (spans[middle].to < position) low = middle + 1;
      else high = middle;
    }
    // A position after the last one in a block would seem to lie beyond a loop that ends with that block.
    const isInner = scope.kind !== 'body' && scope.kind !== 'program';
    const last = isInner ? this.file.endOf(scope.node, scope.unit) : scope.end;
    return Math.max(position, Math.min(spans[low]?.from ?? last, last));
  }

  private readonly noisySpans = cached((scope: Scope): Span[] | undefined => {
    const { node, unit } = scope;
    if ((node.type !== 'Program' && node.type !== 'BlockStatement') || this.file.hasSharedNodes(unit)) return undefined;
    const judge = new Judge(this.file, this.builtins, scope);
    const spans: Span[] = [];
    let reached = scope.start;
    for (const step of node.body.flatMap(stepsOf)) {
      const from = reached + 0.5;
      reached = Math.max(reached, this.file.endOf(step, unit));
      if (!judge.isQuiet(step)) spans.push({ from, to: Math.max(from, reached) });
    }
    return spans;
  });
}

function stepsOf(statement: t.Node): t.Node[] {
  if (statement.type === 'ExportNamedDeclaration') return statement.declaration ? stepsOf(statement.declaration) : [];
  if (statement.type === 'ExportDefaultDeclaration') return [statement.declaration];
  const isPlain = statement.type === 'VariableDeclaration' && !statement.kind.endsWith('using');
  return isPlain ? statement.declarations : [statement];
}

/** Judges the steps of one scope, in order. */
class Judge {
  private readonly declared = new Map<Binding, Outcome>();

  constructor(
    private readonly file: FileIndex,
    private readonly builtins: Builtins,
    private readonly scope: Scope,
  ) {}

  isQuiet(step: t.Node): boolean {
    switch (step.type) {
      case 'EmptyStatement':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
        return true;
      case 'FunctionDeclaration':
        return this.scope.kind !== 'block' || this.scope.unit.strict;
      case 'ClassDeclaration':
        return this.declare(step.id, this.outcomeOf(step));
      case 'VariableDeclarator':
        return this.declare(step.id, step.init ? this.outcomeOf(step.init) : 'scalar');
      case 'ExpressionStatement':
        return this.outcomeOf(step.expression) !== 'noisy';
      default:
        return isTypeOnly(step) || this.outcomeOf(step) !== 'noisy';
    }
  }

  private declare(target: t.Node | null | undefined, outcome: Outcome): boolean {
    if (target && target.type !== 'Identifier') return false;
    const reference = target ? this.file.referenceAt(target) : undefined;
    if (!reference) return outcome !== 'noisy';
    const binding = reference.binding!;
    // A script's `var` is a property of the global object, which may have a setter.
    if (reference.dynamic || (binding.exposed && binding.kind !== 'let' && binding.kind !== 'class')) return false;
    const isFixed = !binding.exposed && this.file.writesOf(binding).every((write) => write === reference);
    this.declared.set(binding, isFixed && outcome === 'scalar' ? 'scalar' : 'value');
    return outcome !== 'noisy';
  }

  private all(nodes: (t.Node | null | undefined)[]): Outcome {
    return nodes.every((node) => !node || this.outcomeOf(node) !== 'noisy') ? 'value' : 'noisy';
  }

  private scalars(nodes: t.Node[]): Outcome {
    return nodes.every((node) => this.outcomeOf(node) === 'scalar') ? 'scalar' : 'noisy';
  }

  private outcomeOf(expression: t.Node): Outcome {
    const node = unwrap(expression);
    switch (node.type) {
      case 'NumericLiteral':
      case 'StringLiteral':
      case 'BooleanLiteral':
      case 'NullLiteral':
        return 'scalar';
      case 'BigIntLiteral':
      case 'RegExpLiteral':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return 'value';
      case 'Identifier':
        return this.read(node);
      case 'TemplateLiteral':
        return this.scalars(node.expressions);
      case 'UnaryExpression':
        return node.operator === 'throw' ? 'noisy' : this.scalars([node.argument]);
      case 'BinaryExpression':
        return /^(in|instanceof|\|>)$/.test(node.operator) ? 'noisy' : this.scalars([node.left, node.right]);
      case 'ArrayExpression':
        return this.all(node.elements);
      case 'ObjectExpression':
        return this.all(node.properties);
      case 'ObjectProperty':
        return this.hasQuietKey(node) ? this.all([node.value]) : 'noisy';
      case 'ObjectMethod':
        return this.hasQuietKey(node) ? 'value' : 'noisy';
      case 'ClassDeclaration':
      case 'ClassExpression':
        return !node.superClass && !node.decorators?.length && node.body.body.every(isInertMember) ? 'value' : 'noisy';
      case 'CallExpression':
        return this.builtins.isCallOf('freeze', node) && node.arguments[0]?.type === 'ObjectExpression'
          ? this.all(node.arguments)
          : 'noisy';
      default:
        return 'noisy';
    }
  }

  private hasQuietKey({ computed, key, decorators }: t.ObjectMember): boolean {
    return !decorators?.length && (!computed || this.outcomeOf(key) === 'scalar');
  }

  private read(name: t.Identifier): Outcome {
    const reference = this.file.referenceAt(name);
    if (!reference || reference.dynamic) return 'noisy';
    const { binding } = reference;
    if (!binding) return /^(undefined|NaN|Infinity)$/.test(name.name) ? 'scalar' : 'noisy';
    const isAlwaysReadable = !binding.exposed && (binding.kind === 'var' || binding.kind === 'function');
    return this.declared.get(binding) ?? (isAlwaysReadable ? 'value' : 'noisy');
  }
}

function isInertMember(member: t.ClassBody['body'][number]): boolean {
  const { computed, decorators, static: isStatic } = member as t.ClassProperty;
  const runsAtOnce = member.type === 'StaticBlock' || (isStatic && !member.type.endsWith('Method'));
  return !computed && !decorators?.length && !runsAtOnce;
}
