/** Starts the page, and shows the function that the address names. */
import type { FunctionDetail, PageData } from './data';
import { note } from './dom';
import { functionView } from './function-view';
import { Overview } from './overview';

const data = JSON.parse(document.getElementById('data')!.textContent!) as PageData;
const overview = new Overview(data.functions);
const main = document.querySelector('main')!;

async function unpackDetail(index: number): Promise<FunctionDetail> {
  const packed = document.getElementById(`detail-${index}`)?.textContent;
  if (!packed) return {};
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return (await new Response(unpacked).json()) as FunctionDetail;
}

/** With no choice made: the function that gained most, or else the hottest. */
function chosenIndex(): number {
  const named = Number(/^#f(\d+)$/.exec(location.hash)?.[1]);
  if (named < data.functions.length) return named;
  return data.functions.indexOf(data.functions.toSorted((a, b) => b.saved - a.saved || b.heat - a.heat)[0]);
}

async function showChosen(): Promise<void> {
  const index = chosenIndex();
  if (index < 0) return main.replaceChildren(note('This file has no functions.'));
  overview.select(index);
  const detail = await unpackDetail(index);
  if (index !== chosenIndex()) return;
  main.replaceChildren(functionView(data.functions[index], data, detail));
  main.scrollTo(0, 0);
}

function update(): void {
  showChosen().catch((error) => main.replaceChildren(note(`This function cannot be shown: ${error}`)));
}

document.querySelector('nav')!.append(overview.element);
addEventListener('hashchange', update);
update();
