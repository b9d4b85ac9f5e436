/** What stands in front of a method and passes its calls on. A profile counts those calls for the method too. */
import type * as t from '@babel/types';
import type { Method } from '../scope/methods';
import { contains, isMember, lastNameOf, memberNameOf, unwrap } from '../scope/syntax';

/** Whether it has `super.name()`, `Base.prototype.name.call(this)` or `original.call(this)`. */
export function passesCallsOn({ name, unit }: Method): boolean {
  return contains(unit.body, (node) => {
    if (node.type !== 'CallExpression' || !isMember(node.callee)) return false;
    const [{ object }, called] = [node.callee, memberNameOf(node.callee) ?? ''];
    if (object.type === 'Super') return called === name;
    const keepsThis = /^(call|apply)$/.test(called) && node.arguments[0]?.type === 'ThisExpression';
    return keepsThis && (memberNameOf(unwrap(object)) ?? name) === name;
  });
}

/** `this[key] = this[key].bind(this)`, or a library's `autoBind(this)`. */
function bindsMethods(node: t.Node): boolean {
  const call = node.type === 'AssignmentExpression' ? node.right : node;
  if (call.type !== 'CallExpression' || call.arguments[0]?.type !== 'ThisExpression') return false;
  const callee = lastNameOf(unwrap(call.callee)) ?? '';
  if (node.type !== 'AssignmentExpression') return /^(autoBind|bindAll)$/i.test(callee);
  return callee === 'bind' && isMember(node.left) && memberNameOf(node.left) === undefined;
}

/** Whether the constructor gives each instance bound copies of methods that it does not name one by one. */
export const bindsAllMethods = ({ body: { body: members } }: t.Class): boolean =>
  members.some(
    (member) => member.type === 'ClassMethod' && member.kind === 'constructor' && contains(member, bindsMethods),
  );
