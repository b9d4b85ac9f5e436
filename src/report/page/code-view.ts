/** A listing with line numbers and a little colour. */
import { button, html, type Child } from './dom';

/** A bundle's wrapper function holds the whole file, and minified code is one line. */
const CHARACTERS_AT_FIRST = 40_000;

const TOKEN = new RegExp(
  [
    /(\/\/.*|\/\*.*?\*\/)/,
    /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\b\d[\w.]*)/,
    /(?<![.$])\b(async|await|break|case|catch|class|const|continue|default|do|else|finally|for|function|goto|if|let|new|return|switch|throw|try|typeof|var|while|yield)\b/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);

/** `marks` gives a class to some lines, by their number. */
export function codeView(text: string, firstLine = 1, marks?: ReadonlyMap<number, string>): HTMLElement {
  const view = html('div', { class: 'code', tabindex: 0 });
  const show = (shown: string): void => {
    view.replaceChildren();
    shown.split(/\r\n|[\r\n\u2028\u2029]/).forEach((line, index) => {
      const number = firstLine + index;
      view.append(html('div', { class: marks?.get(number) ?? '', 'data-line': number }, colour(line)));
    });
  };
  show(text.slice(0, CHARACTERS_AT_FIRST));
  if (text.length > CHARACTERS_AT_FIRST) view.append(button('Show the rest', () => show(text)));
  return view;
}

function colour(line: string): Child {
  const parts = document.createDocumentFragment();
  let end = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = match[1] ? 'comment' : match[2] ? 'literal' : 'keyword';
    parts.append(line.slice(end, match.index), html('span', { class: kind }, match[0]));
    end = match.index + match[0].length;
  }
  parts.append(line.slice(end));
  return parts;
}

/** Removes the indentation that a nested function's later lines share. */
export function dedent(text: string): string {
  const [first, ...rest] = text.split('\n');
  const indent = /^[ \t]*/.exec(rest.at(-1) ?? '')![0];
  return [first, ...rest.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))].join('\n');
}
