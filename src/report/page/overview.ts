/** The list of functions, hottest first. */
import type { PageFunction } from './data';
import { button, compact, html, note, signed } from './dom';
import { UNLOCKS } from './remarks-view';

const ROWS_AT_A_TIME = 200;

type Column = 'heat' | 'saved' | 'growth';
type Test = (entry: PageFunction) => boolean;

const FILTERS: [label: string, test: Test][] = [
  ['all', () => true],
  ...['optimized', 'unchanged', 'skipped'].map((status): [string, Test] => [
    status,
    (entry) => entry.status === status,
  ]),
  ...Object.entries(UNLOCKS).map(([unlock, { flag }]): [string, Test] => [
    `needs ${flag}`,
    (entry) => entry.remarks.some((remark) => remark.unlock === unlock),
  ]),
];

export class Overview {
  readonly element: HTMLElement;
  private readonly search = html('input', { type: 'search', placeholder: 'Find a function', 'aria-label': 'Name' });
  private readonly filter = html('select', { 'aria-label': 'Show' });
  private readonly rows = html('tbody');
  private readonly footer = html('div');
  private readonly headings = new Map<Column, HTMLElement>();
  private readonly hottest: number;
  private order: Column = 'heat';
  private selected = -1;

  constructor(private readonly functions: readonly PageFunction[]) {
    this.hottest = functions.reduce((most, { heat }) => Math.max(most, heat), 1);
    FILTERS.forEach(([label, test], index) => {
      const count = functions.filter(test).length;
      if (count > 0) this.filter.append(html('option', { value: index }, `${label} (${count})`));
    });
    for (const control of [this.search, this.filter]) control.addEventListener('input', () => this.render());
    const head = html(
      'tr',
      {},
      html('th', {}, 'Function'),
      this.heading('heat', 'Heat', 'Estimated operations executed'),
      this.heading('saved', 'Saved', 'Estimated operations saved'),
      this.heading('growth', 'Bytes', 'Change of the minified size'),
      html('th', {}, 'Status'),
    );
    this.element = html(
      'div',
      {},
      html('div', { class: 'controls' }, this.search, this.filter),
      html('table', {}, html('thead', {}, head), this.rows),
      this.footer,
    );
    this.render();
  }

  select(index: number): void {
    this.selected = index;
    this.rows.querySelector('.selected')?.classList.remove('selected');
    this.rows.querySelector(`[data-index="${index}"]`)?.classList.add('selected');
  }

  private heading(column: Column, label: string, title: string): HTMLElement {
    const sort = button(label, () => {
      this.order = column;
      this.render();
    });
    const heading = html('th', { title, class: 'number' }, sort);
    this.headings.set(column, heading);
    return heading;
  }

  private render(limit = ROWS_AT_A_TIME): void {
    const wanted = this.search.value.trim().toLowerCase();
    const [, test] = FILTERS[Number(this.filter.value)];
    const matches = [...this.functions.entries()]
      .filter(([, entry]) => test(entry) && entry.name.toLowerCase().includes(wanted))
      .sort(([, a], [, b]) => b[this.order] - a[this.order]);
    this.rows.replaceChildren(...matches.slice(0, limit).map(([index, entry]) => this.row(entry, index)));
    for (const [column, heading] of this.headings) heading.ariaSort = column === this.order ? 'descending' : 'none';
    this.footer.replaceChildren();
    if (matches.length === 0) this.footer.append(note('No functions.'));
    if (matches.length > limit) {
      this.footer.append(
        button(`Show more (${matches.length - limit} left)`, () => this.render(limit + ROWS_AT_A_TIME)),
      );
    }
    this.select(this.selected);
  }

  private row({ name, line, heat, saved, growth, status, reason }: PageFunction, index: number): HTMLElement {
    const link = html('a', { href: `#f${index}`, title: name }, name, html('small', {}, ` :${line}`));
    const heatCell = html('td', { class: 'number bar' }, compact(heat));
    heatCell.style.setProperty('--share', `${(100 * heat) / this.hottest}%`);
    const row = html(
      'tr',
      { 'data-index': index },
      html('td', {}, link),
      heatCell,
      html('td', { class: 'number' }, saved !== 0 && compact(saved)),
      html('td', { class: 'number' }, growth !== 0 && signed(growth)),
      html('td', { title: reason ?? '' }, html('span', { class: `badge ${status}` }, status)),
    );
    row.addEventListener('click', () => (location.hash = link.hash));
    return row;
  }
}
