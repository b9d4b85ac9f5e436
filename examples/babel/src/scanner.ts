enum State {
  Between,
  Word,
  Digits,
}

export interface Token {
  kind: 'word' | 'number';
  text: string;
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

export function scan(text: string): Token[] {
  const tokens: Token[] = [];
  let state: State = State.Between;
  let start = 0;
  for (let index = 0; index <= text.length; index++) {
    const code = text.charCodeAt(index);
    switch (state) {
      case State.Between:
        start = index;
        if (isLetter(code)) state = State.Word;
        else if (isDigit(code)) state = State.Digits;
        break;
      case State.Word:
        if (isLetter(code) || isDigit(code)) break;
        tokens.push({ kind: 'word', text: text.slice(start, index) });
        state = State.Between;
        break;
      case State.Digits:
        if (isDigit(code)) break;
        tokens.push({ kind: 'number', text: text.slice(start, index) });
        state = State.Between;
        break;
    }
  }
  return tokens;
}
