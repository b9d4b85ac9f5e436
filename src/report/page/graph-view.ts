/** Draws a control-flow graph. Dagre places the blocks and routes the edges. */
import type { PictureBlock } from '../types';
import { button, compact, html, svg } from './dom';

interface Point {
  x: number;
  y: number;
}

interface Box extends Partial<Point> {
  width: number;
  height: number;
}

/** The part of Dagre's browser build that is used here. Layout fills in the optional fields. */
declare const dagre: {
  graphlib: { Graph: new (options: { multigraph: boolean }) => LayoutGraph };
  layout(graph: LayoutGraph): void;
};

interface LayoutGraph {
  setGraph(options: object): void;
  graph(): Box;
  setNode(id: string, box: Box): void;
  node(id: string): Required<Box>;
  setEdge(from: string, to: string, label: Box, name: string): void;
  edge(from: string, to: string, name: string): Box & { points: Point[] };
}

/** Layout takes seconds beyond this, so it waits to be asked for. */
const BLOCKS_DRAWN_AT_ONCE = 200;
const LINES_SHOWN = 7;
const COLUMNS_SHOWN = 36;
const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 14;
const PADDING = 7;

export function graphView(blocks: readonly PictureBlock[]): HTMLElement {
  const view = html('div', { class: 'graph', tabindex: 0, title: 'Click to zoom' });
  const show = (): void => {
    view.replaceChildren(draw(blocks));
    view.querySelector('svg')!.addEventListener('click', (event) => toggleZoom(view, event));
  };
  if (blocks.length <= BLOCKS_DRAWN_AT_ONCE) show();
  else view.append(button(`Draw ${blocks.length} blocks`, show));
  return view;
}

/** Switches between the whole width and full size, keeping the clicked point where it is. */
function toggleZoom(view: HTMLElement, event: MouseEvent): void {
  const picture = view.querySelector('svg')!;
  const before = picture.getBoundingClientRect();
  view.classList.toggle('zoomed');
  const after = picture.getBoundingClientRect();
  const scale = after.width / before.width;
  view.scrollBy(
    after.left + (event.clientX - before.left) * scale - event.clientX,
    after.top + (event.clientY - before.top) * scale - event.clientY,
  );
}

function draw(blocks: readonly PictureBlock[]): SVGElement {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ nodesep: 18, ranksep: 26, edgesep: 10, marginx: 10, marginy: 10 });
  const texts = blocks.map(textOf);
  blocks.forEach((block, index) => {
    const columns = Math.max(...texts[index].map((line) => line.length));
    const size = { width: columns * CHARACTER_WIDTH, height: texts[index].length * LINE_HEIGHT };
    graph.setNode(String(block.id), { width: size.width + 2 * PADDING, height: size.height + 2 * PADDING });
  });
  const edges = blocks.flatMap(({ id, successors }) =>
    successors.map((to, index) => ({ from: `${id}`, to: `${to.id}`, name: `${index}`, label: shorten(to.label, 16) })),
  );
  for (const { from, to, name, label } of edges) {
    graph.setEdge(from, to, { width: label.length * CHARACTER_WIDTH, height: label ? LINE_HEIGHT : 0 }, name);
  }
  dagre.layout(graph);

  // Dagre measures blocks and labels, but a long edge may pass outside them.
  const bends = edges.flatMap(({ from, to, name }) => graph.edge(from, to, name).points);
  const left = bends.reduce((least, { x }) => Math.min(least, x - PADDING), 0);
  const width = bends.reduce((most, { x }) => Math.max(most, x + PADDING), graph.graph().width) - left;
  const { height } = graph.graph();
  const picture = svg('svg', { width, height, viewBox: `${left} 0 ${width} ${height}`, role: 'img' });
  for (const { from, to, name, label } of edges) picture.append(drawEdge(graph.edge(from, to, name), label));
  const hottest = Math.max(...blocks.map((block) => block.frequency), Number.MIN_VALUE);
  blocks.forEach((block, index) => picture.append(drawBlock(block, texts[index], graph.node(`${block.id}`), hottest)));
  return picture;
}

function textOf({ id, frequency, lines, copy, destructiveMerge }: PictureBlock): string[] {
  const heading = [`b${id}`, `×${compact(frequency)}`, copy && 'copy', destructiveMerge && 'merge'];
  const hidden = lines.length - LINES_SHOWN + 1;
  const shown = hidden > 1 ? [...lines.slice(0, LINES_SHOWN - 2), `… ${hidden} more`, lines.at(-1)!] : lines;
  return [heading.filter(Boolean).join(' '), ...shown.map((line) => shorten(line.trim(), COLUMNS_SHOWN))];
}

const shorten = (text: string, limit: number): string => (text.length > limit ? `${text.slice(0, limit - 1)}…` : text);

function drawBlock(block: PictureBlock, text: string[], box: Required<Box>, hottest: number): SVGElement {
  const { x, y, width, height } = box;
  const classes = ['block', block.copy && 'copy', block.destructiveMerge && 'merge'].filter(Boolean).join(' ');
  return svg(
    'g',
    { class: classes, transform: `translate(${x - width / 2} ${y - height / 2})` },
    svg('title', {}, block.lines.join('\n')),
    svg('rect', { width, height, rx: 4, class: 'outline' }),
    svg('rect', { width, height, rx: 4, class: 'heat', opacity: 0.55 * Math.sqrt(block.frequency / hottest) }),
    ...text.map((line, index) => svg('text', { x: PADDING, y: PADDING + (index + 0.8) * LINE_HEIGHT }, line)),
  );
}

function drawEdge({ points, x = 0, y = 0 }: Box & { points: Point[] }, label: string): SVGElement {
  const [first, beforeLast, last] = [points[0], points.at(-2)!, points.at(-1)!];
  // Each bend is rounded by a curve between the middles of its two segments.
  const bends = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    return `Q${point.x} ${point.y} ${(point.x + next.x) / 2} ${(point.y + next.y) / 2}`;
  });
  const angle = (Math.atan2(last.y - beforeLast.y, last.x - beforeLast.x) * 180) / Math.PI;
  return svg(
    'g',
    { class: 'edge' },
    svg('path', { d: `M${first.x} ${first.y}${bends.join('')}L${last.x} ${last.y}` }),
    svg('polygon', { points: '0,0 -7,3 -7,-3', transform: `translate(${last.x} ${last.y}) rotate(${angle})` }),
    label !== '' && svg('text', { x, y: y + 4 }, label),
  );
}
