/** A set of property names, of which some are known only in part. */
import type * as t from '@babel/types';
import { propertyName, unwrap } from '../scope/syntax';
import type { FileScopes } from '../scope/types';
import { isNumbered } from '../values/fact';
import { isPlaceholderLiteral } from '../values/placeholders';
import { isSymbol, possibleKeysOf } from './possible-keys';

export const isIndex = (name: string): boolean => String(Number(name)) === name || /^-?\d+$/.test(name);

/** Whether a key can spell the name if it is a sum with a number, or a primitive that is no string. */
export const isNumberedName = (name: string): boolean => isNumbered(name) || /^(undefined|null|true|false)$/.test(name);

/** The fixed text with which a string that is put together begins or ends. */
function textAtEdge(node: t.Node, side: 'left' | 'right'): string {
  if (isPlaceholderLiteral(node)) return '';
  if (node.type === 'StringLiteral') return node.value;
  if (node.type === 'TemplateLiteral') return node.quasis.at(side === 'left' ? 0 : -1)!.value.cooked ?? '';
  return node.type === 'BinaryExpression' && node.operator === '+' ? textAtEdge(node[side], side) : '';
}

export class AccessorNames {
  private readonly names = new Set<string>();
  /** Kept apart, since a string such as `'#text'` is a public name. */
  private readonly privateNames = new Set<string>();
  /** Whether an accessor gets a name that cannot be told from the source. */
  protected passesNames = false;
  /** How the names begin and end that are built, as `'on' + event` is. */
  protected readonly affixes = new Map<t.Node, [string, string]>();
  /** Whether a key of unknown value may name an accessor. */
  hasAny = false;
  hasElements = false;
  hasNumbered = false;

  constructor(protected readonly scopes: FileScopes) {}

  protected get count(): number {
    return this.names.size + this.affixes.size;
  }

  has(name: string): boolean {
    if (this.names.has(name) || this.passesNames) return true;
    return [...this.affixes.values()].some(([start, end]) => name.startsWith(start) && name.endsWith(end));
  }

  hasPrivate(name: string): boolean {
    return this.privateNames.has(name);
  }

  private addName(name: string): void {
    this.names.add(name);
    this.hasAny = true;
    this.hasElements ||= isIndex(name);
    this.hasNumbered ||= isNumberedName(name);
  }

  protected addKey(key: t.Node, computed: boolean | undefined): void {
    if (key.type === 'PrivateName') this.privateNames.add(propertyName(key, false)!);
    else if (key.type === 'Identifier' && !computed) this.addName(key.name);
    else for (const source of possibleKeysOf(this.scopes, unwrap(key))) this.addValue(source);
  }

  private addValue(key: t.Node): void {
    // A placeholder stands for no name that the file spells otherwise.
    const name = key.type === 'StringLiteral' ? key.value : propertyName(key, true);
    if (name !== undefined) return this.addName(name);
    this.hasAny = true;
    if (isSymbol(this.scopes, key)) return;
    if (key.type !== 'BinaryExpression' && key.type !== 'TemplateLiteral') return void (this.passesNames = true);
    const affixes: [string, string] = [textAtEdge(key, 'left'), textAtEdge(key, 'right')];
    this.affixes.set(key, affixes);
    const fits = (word: string): boolean => word.startsWith(affixes[0]) && word.endsWith(affixes[1]);
    this.hasElements ||= /^[-+.\de]*$/.test(affixes.join('')) || ['Infinity', '-Infinity', 'NaN'].some(fits);
  }
}
