import { COMMA, QUOTE, State } from './characters.js';

export function splitRow(row) {
  const cells = [];
  let cell = '';
  let state = State.Plain;
  for (let index = 0; index < row.length; index++) {
    const code = row.charCodeAt(index);
    if (state === State.Quoted) {
      if (code === QUOTE) state = State.AfterQuote;
      else cell += row[index];
    } else if (code === QUOTE) {
      if (state === State.AfterQuote) cell += '"';
      state = State.Quoted;
    } else if (code === COMMA) {
      cells.push(cell);
      cell = '';
      state = State.Plain;
    } else {
      cell += row[index];
    }
  }
  if (state === State.Quoted) throw new SyntaxError('a quote is not closed');
  return [...cells, cell];
}
