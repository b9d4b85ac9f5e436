import { render } from 'preact-render-to-string';
import { scan, type Token } from './scanner';

class Sentence {
  private readonly tokens: Token[];

  constructor(text: string) {
    this.tokens = scan(text);
  }

  *elements() {
    for (const { kind, text } of this.tokens) yield kind === 'number' ? <b>{text}</b> : <i>{text}</i>;
  }
}

async function show(text = 'route 66, exit 9'): Promise<void> {
  const sentence = new Sentence(await text);
  console.log(render(<p>{[...sentence.elements()]}</p>));
}

show();
