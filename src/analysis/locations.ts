/** Aliasing. Memory is divided by binding and by property name, whatever the object; all elements are one location. */
import type { InstructionOf, World } from '../ir/types';
import type { Binding } from '../scope/types';
import * as F from '../values/fact';
import { isOnly, type Fact } from '../values/fact';
import { isIndex, isNumberedName } from './accessor-names';
import { accessorsOf } from './accessors';
import { BRANDED_GETTERS } from './branded-getters';
import { loadsFromNamespace } from './namespace-imports';

/** A captured variable, `.name`, `#name`, or one of the constants below. */
export type Location = Binding | string;

/** Typed arrays over one buffer overlap, so neither the object nor the index tells elements apart. */
export const ELEMENT = '[index]';
/** An element, or a name such as `x1` or `undefined`: all that a sum with a number, or an unset counter, can name. */
const NUMBERED = '[number]';
export const ANY_PROPERTY = '[key]';
/** What a pure getter may read. */
export const ANY_STATE = '[state]';
const LENGTH = '.length';
const URL_PART = '[url]';

const NUMBERED_KEYS = F.NUMBER | F.BIGINT | F.NUMBERED_STRING | F.NULLISH | F.BOOLEAN;

const named = (names: string): Set<Location> => new Set(names.split(' ').map((name) => `.${name}`));

/** Built-in accessors that change other properties, or throw. */
const UNRULY = named('__proto__ caller callee arguments $_');
/** A store to one of these rewrites the others. */
const URL_PARTS = named('href origin protocol username password host hostname port pathname search hash');
/** Built-in getters that are both computed and branded. */
const DERIVED = new Set([
  ...named('length size byteLength byteOffset buffer maxByteLength resizable growable detached description'),
  ...named('source flags global ignoreCase multiline dotAll unicode unicodeSets sticky hasIndices'),
  URL_PART,
]);
/** Built-in getters that throw when they are read from an object that only inherits them, such as a prototype. */
const BRANDED = new Set([...DERIVED, ...named(BRANDED_GETTERS.join(' '))]);
/** Built-in accessors and read-only properties: a read need not give what was stored. */
const COMPUTED = new Set([
  ...DERIVED,
  ...named('lastIndex name input lastMatch lastParen leftContext rightContext $1 $2 $3 $4 $5 $6 $7 $8 $9'),
  // The setters of `WebAssembly.Global` and of events convert what they are given.
  ...named('value cancelBubble returnValue onabort onmessage onmessageerror onresourcetimingbufferfull'),
  // Those of a `WebSocket` ignore a value of the wrong kind.
  ...named('binaryType onopen onerror onclose'),
]);

function locationOfName(world: World, name: string): Location | undefined {
  const accessors = accessorsOf(world.scopes);
  if (isIndex(name)) return accessors.hasElements ? undefined : ELEMENT;
  const location = `.${name}`;
  if (UNRULY.has(location) || accessors.has(name)) return undefined;
  return URL_PARTS.has(location) ? URL_PART : location;
}

function locationOfPublicKey(world: World, key: Fact): Location | undefined {
  if (key.constant) return locationOfName(world, String(key.constant.value));
  const accessors = accessorsOf(world.scopes);
  if (isOnly(key, F.NUMBER | F.BIGINT)) return accessors.hasElements ? undefined : ELEMENT;
  if (isOnly(key, NUMBERED_KEYS)) return accessors.hasNumbered ? undefined : NUMBERED;
  return accessors.hasAny ? undefined : ANY_PROPERTY;
}

/** What an access with this key reads or writes, or undefined if it may run code with effects. */
export function locationOfKey(
  world: World,
  { op, style, distrusted, node }: InstructionOf<'load' | 'store' | 'update-property'>,
  key: Fact,
): Location | undefined {
  if (style === 'private') {
    const name = key.constant!.value as string;
    return accessorsOf(world.scopes).hasPrivate(name) ? undefined : name;
  }
  if (distrusted) return undefined;
  if (!world.assume.has('plainProperties')) return world.pureGetters && op === 'load' ? ANY_STATE : undefined;
  const location = locationOfPublicKey(world, key);
  // An export is read as an import is: that can throw, and any store may change it.
  return location && loadsFromNamespace(world.scopes, node) ? ANY_PROPERTY : location;
}

/** Such a variable is no property of the global object, and has other names than its own. */
const isSharedByModules = ({ kind, exported, scope: { node } }: Binding): boolean =>
  (exported || kind === 'import') && node.type === 'Program' && node.sourceType === 'module';

/** Undefined for a name that code can read or change in ways that are not followed. */
export function locationOfCell(
  world: World,
  { cell: { binding, name }, distrusted }: InstructionOf<'read' | 'write' | 'update-cell'>,
): Location | undefined {
  if (binding && !binding.exposed) return binding;
  const isGlobal = !binding || binding.scope.kind === 'program';
  if (!isGlobal || distrusted || !world.assume.has('plainProperties')) return undefined;
  return binding && isSharedByModules(binding) ? binding : locationOfName(world, name);
}

const isPublic = (location: Location): location is string => typeof location === 'string' && location[0] !== '#';

const isExport = (location: Location): boolean => typeof location !== 'string' && location.exported;
const isImport = (location: Location): location is Binding & { kind: 'import' } =>
  typeof location !== 'string' && location.kind === 'import';

const isElement = (location: Location): boolean => location === ELEMENT || location === NUMBERED;
const isNumbered = (location: string): boolean => isElement(location) || isNumberedName(location.slice(1));

/** Whether a store to `written` can change what a read of `read` gives. */
export function overlaps(written: Location, read: Location): boolean {
  if (written === read || read === ANY_STATE) return true;
  // Through a cycle an import may be any of the file's own exports, and as CommonJS it is a property, of any name.
  if (isImport(read)) return (isExport(written) || isPublic(written)) && !read.isNamespace;
  if (!isPublic(read)) return false;
  // A module's namespace object shows an exported variable as a property, under any name.
  if (!isPublic(written)) return isExport(written);
  if (written === ANY_PROPERTY || read === ANY_PROPERTY) return true;
  if ((written === NUMBERED && isNumbered(read)) || (read === NUMBERED && isNumbered(written))) return true;
  // A URL's `searchParams` have a size.
  if (written === URL_PART) return read === '.size';
  return (isElement(written) && read === LENGTH) || (written === LENGTH && isElement(read));
}

/** A location that covers both of those that one access has at different places. */
export function unite(a: Location, b: Location): Location {
  if (a === b) return a;
  if (a === ANY_STATE || b === ANY_STATE) return ANY_STATE;
  return isElement(a) && isElement(b) ? NUMBERED : ANY_PROPERTY;
}

export function holdsWhatIsStored(location: Location): boolean {
  return typeof location !== 'string' || (location[0] !== '[' && !COMPUTED.has(location));
}

/** Typed arrays, `length` and built-in setters turn what they are given into a primitive. */
export const convertsWhatIsStored = (location: Location): boolean => !holdsWhatIsStored(location);

/** Whether a read can throw although its object is neither null nor undefined. */
export function mayThrowOnObject(location: Location): boolean {
  return !isPublic(location) || location === ANY_PROPERTY || location === ANY_STATE || BRANDED.has(location);
}
