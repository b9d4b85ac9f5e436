/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** Builds elements. Strings always become text nodes, so nothing from the user's file is ever read as markup. */

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = html('button', { type: 'button' }, label);
  element.addEventListener('click', onClick);
  return element;
}

export function panel(title: string, ...children: Child[]): HTMLElement {
  return html('div', { class: 'panel' }, html('h4', {}, title), ...children);
}

export const note = (text: string): HTMLElement => html('p', { class: 'note' }, text);

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const compact = (value: number): string => (value > 0 && value < 0.01 ? '<0.01' : COMPACT.format(value));

export const signed = (value: number): string => (value > 0 ? '+' : '') + COMPACT.format(Math.round(value));
