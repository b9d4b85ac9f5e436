import { hasDeadZone, type FileScopes } from '../scope/types';
import type { FileFacts } from './types';

export function findFacts(scopes: FileScopes): FileFacts {
  void scopes;
  return {
    isInitialised: ({ binding, position, scope }) =>
      !binding ||
      !hasDeadZone(binding) ||
      (binding.scope.unit === scope.unit &&
        binding.scope.kind !== 'switch' &&
        binding.references.some((other) => other.access === 'declare' && other.position <= position)),
    settledValue: () => undefined,
    memberValue: () => undefined,
  };
}
