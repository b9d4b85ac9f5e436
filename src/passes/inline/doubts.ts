/** Signs that a method call reaches another function than the file's own of that name. A failed check is slow. */
import type * as t from '@babel/types';
import { seemsImported } from '../../scope/loads';
import { isMember, startOfChain, takesArgument, unwrap } from '../../scope/syntax';
import type { FileScopes, FunctionUnit } from '../../scope/types';
import { looksLikeHook } from './hooks';

function isFromOutside(scopes: FileScopes, receiver: t.Node): boolean {
  const reference = scopes.referenceOf.get(startOfChain(receiver));
  if (!reference) return false;
  return reference.binding ? seemsImported(scopes, reference.binding) : !/^(exports|module)$/.test(reference.node.name);
}

/** Too few arguments are common, but not none at all for several parameters. */
function argumentsDiffer(call: t.CallExpression, { node }: FunctionUnit): boolean {
  const params = (node.params as t.Node[]).filter(takesArgument);
  const { length } = call.arguments;
  return length > params.length || (length === 0 && params[1]?.type === 'Identifier');
}

/** Why the guess should wait for a profile, if it should. */
export function doubtOfGuess(scopes: FileScopes, call: t.CallExpression, method: FunctionUnit): string | undefined {
  if (looksLikeHook(method)) return 'it looks made to be overridden';
  const callee = unwrap(call.callee);
  const receiver = isMember(callee) ? unwrap(callee.object) : undefined;
  if (!receiver || receiver.type === 'ThisExpression') return undefined;
  if (isFromOutside(scopes, receiver)) return 'its object comes from another file';
  return argumentsDiffer(call, method) ? 'the arguments suggest another method of that name' : undefined;
}
