/** Lowers property reads, calls and optional chains. */
import type * as t from '@babel/types';
import { addTemporary, constant, copy, UNDEFINED } from '../ir/build';
import type { Block, CallSite, KeyStyle, MethodSite, Operand } from '../ir/types';
import { inliningHint } from '../scope/comments';
import { isDefinable } from '../scope/definable';
import { keyOfMember } from '../scope/methods';
import { isMember, unwrap, type Member } from '../scope/syntax';
import { isFunctionUnit, thisOwner } from '../scope/types';
import { isWorthRepeating } from '../values/primitive';
import type { Builder } from './builder';
import { lowerValue } from './expressions';
import { lowerOpaque } from './fragments';
import { referenceOf } from './names';
import { hold, lowerList } from './operands';

type Link = t.OptionalMemberExpression | t.OptionalCallExpression;

export interface Access {
  style: KeyStyle;
  args: Operand[];
  node: t.Node;
}

const isLink = (node: t.Node): node is Link =>
  node.type === 'OptionalMemberExpression' || node.type === 'OptionalCallExpression';

/** Evaluates the key of a property of `object`. Both must survive the evaluation of `later`. */
function accessOn(builder: Builder, object: Operand, node: Member, later: t.Node | null = null): Access {
  const { property } = node;
  if (node.computed) {
    const held = hold(builder, object, [property, later]);
    return { style: 'computed', args: [held, hold(builder, lowerValue(builder, property), [later])], node };
  }
  const isPrivate = property.type === 'PrivateName';
  const key = isPrivate ? `#${property.id.name}` : (property as t.Identifier).name;
  return { style: isPrivate ? 'private' : 'name', args: [hold(builder, object, [later]), constant(key)], node };
}

export function lowerAccess(builder: Builder, node: t.MemberExpression, later?: t.Node): Access {
  return accessOn(builder, lowerValue(builder, node.object), node, later);
}

export function lowerMember(builder: Builder, node: t.MemberExpression): Operand {
  if (node.object.type === 'Super') return lowerOpaque(builder, node);
  const known = builder.context.facts.memberValue(node);
  if (known?.kind === 'primitive' && builder.context.foldOuterConstants && isWorthRepeating(known.value)) {
    builder.folded.push({ block: builder.block, node, cost: 'property' });
    return constant(known.value);
  }
  // A primitive may be known only at this very place.
  const proven = known !== undefined && known.kind !== 'primitive';
  return builder.value({ op: 'load', ...lowerAccess(builder, node), proven });
}

/** The `lib.f` of `(0, lib.f)`, which is how an imported function is called once modules have been lowered. */
function withoutZero(callee: t.Node): t.Node {
  const parts = callee.type === 'SequenceExpression' ? callee.expressions : [];
  return parts.length === 2 && parts[0].type === 'NumericLiteral' && isMember(parts[1]) ? parts[1] : callee;
}

function callSite(builder: Builder, call: t.CallExpression, callee: t.Node): CallSite | undefined {
  const { facts, scopes } = builder.context;
  let root = callee;
  while (root.type === 'MemberExpression') root = unwrap(root.object);
  if (root.type !== 'Identifier') {
    const unit = scopes.unitOf.get(callee);
    if (!unit || !isFunctionUnit(unit)) return undefined;
    return { callee: unit, scope: unit.outerScope!, inlinedThrough: [], hint: inliningHint(call.leadingComments) };
  }
  const reference = referenceOf(builder, root);
  const known =
    callee.type === 'MemberExpression' ? facts.memberValue(callee) : reference.binding && facts.settledValue(reference);
  if (known?.kind !== 'function') return undefined;
  const hint = inliningHint(call.leadingComments) ?? inliningHint(builder.comments);
  return { callee: known.unit, scope: reference.scope, inlinedThrough: [], hint };
}

function methodSite(builder: Builder, call: t.CallExpression, callee: t.MemberExpression): MethodSite | undefined {
  const name = keyOfMember({ key: callee.property, computed: callee.computed });
  if (name === undefined || (callee.computed && name.startsWith('#'))) return undefined;
  const receiver = unwrap(callee.object);
  const owner = receiver.type === 'ThisExpression' ? thisOwner(builder.fn.unit) : undefined;
  const hint = inliningHint(call.leadingComments) ?? inliningHint(builder.comments);
  const receiverOf = owner && isFunctionUnit(owner) ? owner : undefined;
  const variable = builder.context.scopes.referenceOf.get(receiver)?.binding;
  const hasSteadyReceiver = variable ? variable.scope.unit !== builder.fn.unit : owner !== undefined;
  return { name, receiverOf, hasSteadyReceiver, scope: builder.scope, inlinedThrough: [], hint };
}

function finishCall(
  builder: Builder,
  node: t.Node & { arguments: t.Node[] },
  callee: Operand,
  method: boolean,
  target?: { site?: CallSite; methodSite?: MethodSite },
): Operand {
  const args = [callee];
  const spread = lowerList(builder, node.arguments, args);
  if (node.type === 'NewExpression') return builder.value({ op: 'construct', spread, args, node });
  return builder.value({ op: 'call', method, spread, site: target?.site, methodSite: target?.methodSite, args, node });
}

export function lowerCall(builder: Builder, node: t.CallExpression | t.NewExpression): Operand {
  const callee = unwrap(node.callee);
  const isCall = node.type === 'CallExpression';
  const usesSuper = callee.type === 'Super' || (isMember(callee) && callee.object.type === 'Super');
  if (usesSuper || callee.type === 'V8IntrinsicIdentifier' || (isCall && isLink(callee)))
    return lowerOpaque(builder, node);
  const site = isCall ? callSite(builder, node, withoutZero(callee)) : undefined;
  if (isCall && callee.type === 'MemberExpression') {
    const target = site ? { site } : { methodSite: methodSite(builder, node, callee) };
    const method = builder.value({
      op: 'load',
      ...lowerAccess(builder, callee),
      opens: true,
      proven: site !== undefined,
    });
    return finishCall(builder, node, method, true, target);
  }
  return finishCall(builder, node, hold(builder, lowerValue(builder, callee), node.arguments), false, { site });
}

export function lowerOptionalChain(builder: Builder, node: Link): Operand {
  const links: Link[] = [];
  let base: t.Node = node;
  // `(a?.b)?.c` does what `a?.b?.c` does, and `(a?.b).c` is no optional node, so parentheses need no care.
  while (isLink(base)) {
    links.unshift(base);
    base = base.type === 'OptionalMemberExpression' ? base.object : base.callee;
    while (base.type === 'TSNonNullExpression') base = base.expression;
  }
  // `o.m?.()` would test a value inside its own span.
  const testsMethod = (link: Link): boolean =>
    link.type === 'OptionalCallExpression' && link.optional && isMember(unwrap(link.callee));
  const callsEval = base.type === 'Identifier' && base.name === 'eval';
  if (links.some(testsMethod) || callsEval || (isMember(links[0]) && isDefinable(builder.context.scopes, links[0])))
    return lowerOpaque(builder, node);

  const result = addTemporary(builder.fn);
  const after = builder.newBlock();
  let value = lowerValue(builder, base);
  let method = false;
  links.forEach((link, index) => {
    if (link.optional) {
      const targets: Block[] = [builder.newBlock(), builder.newBlock()];
      const free = true;
      builder.end(
        {
          op: 'branch',
          test: 'nullish',
          style: 'expression',
          falseFirst: false,
          free,
          args: [value],
          targets,
          node: link,
        },
        targets[0],
      );
      builder.emit(copy(result, UNDEFINED));
      builder.jumpTo(after, targets[1]);
    }
    if (link.type === 'OptionalCallExpression') {
      value = finishCall(builder, link, hold(builder, value, link.arguments), method);
      method = false;
    } else {
      method = links[index + 1]?.type === 'OptionalCallExpression';
      value = builder.value({ op: 'load', ...accessOn(builder, value, link), opens: method });
    }
  });
  builder.move(result, value);
  builder.jumpTo(after, after);
  return result;
}
