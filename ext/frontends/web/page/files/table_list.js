// The list at the side: a group of tables for each source, and one for the user's own.
import { byId, counted, make, part, stepFor } from '../dom.js';
import { seriesAmong } from './series.js';

/** @import { FileTable } from './file_table.js' */
/** @import { Source } from './source.js' */
/** @import { Table } from './table.js' */

const FEW_TABLES = 12;
const MOST_FILES_NAMED = 1000;

export class TableList {
  #search = byId('table-search', HTMLInputElement);
  #on;
  /** @type {Map<Table, HTMLElement>} */
  #items = new Map();
  /** @type {Table | undefined} */
  chosen;

  /**
   * @param {object} on
   * @param {(table: Table, byClick: boolean) => void} on.chosen
   * @param {(source: Source) => void} on.close
   * @param {(series: FileTable[]) => void} on.series
   */
  constructor(on) {
    this.#on = on;
    part('show-list').onclick = () => this.unfold(part('show-list').ariaExpanded !== 'true');
    this.#search.oninput = () => this.#applySearch();
    part('sources').onkeydown = (event) => {
      const shown = [...this.#items].filter(([, item]) => !item.hidden);
      const present = shown.findIndex(([, item]) => item === event.target);
      const index = present < 0 ? undefined : event.key === 'Enter' ? present : stepFor(event, present, shown.length);
      if (index !== undefined) {
        shown[index][1].focus();
        on.chosen(shown[index][0], event.key === 'Enter');
      }
    };
  }

  /**
   * @param {Source[]} sources
   * @param {Table[]} own
   */
  show(sources, own) {
    this.#items = new Map();
    part('sources').replaceChildren(...sources.map((source) => this.#groupOfSource(source)),
      ...(own.length > 0 ? [this.#group('Made with SQL', own)] : []));
    part('show-list').textContent = `☰ ${counted(this.#items.size, 'table')}`;
    this.#search.hidden = this.#items.size <= FEW_TABLES;
    if (this.#search.hidden) this.#search.value = '';
    this.#markChosen();
  }

  /** @param {Table} table */
  describe(table) {
    const isGuessed = ['guess', 'content'].includes(table.encodingSource);
    const trouble = table.needsPassword ? 'Needs a password' : table.error ? 'Cannot be opened' : table.isUnreadable && 'Cannot be read whole';
    const facts = trouble
      ? make('small', { className: 'error' }, trouble)
      : make('small', {}, [table.dialect, table.encoding + (isGuessed ? ' (guessed)' : '')].filter(Boolean).join(' · '));
    const count = table.error || table.records === undefined
      ? make('span') : make('span', { title: counted(table.records, 'record') }, table.records.toLocaleString('en'));
    this.#items.get(table)?.replaceChildren(make('b', { title: table.name }, table.name), count, facts);
  }

  /** @param {Table} table */
  mark(table) {
    this.chosen = table;
    this.#markChosen();
    this.#items.get(table)?.scrollIntoView({ block: 'nearest' });
  }

  /** @param {boolean} isShown On a small screen, in place of the panels. */
  unfold(isShown) {
    const button = part('show-list');
    if (!isShown && button.ariaExpanded === 'true') button.focus();
    button.ariaExpanded = String(isShown);
    if (isShown && this.chosen) this.#items.get(this.chosen)?.focus();
  }

  /**
   * @param {string} label
   * @param {Table[]} tables
   * @param {HTMLElement[]} buttons
   */
  #group(label, tables, ...buttons) {
    const items = tables.map((table) => {
      const item = make('div', { role: 'option', onclick: () => this.#on.chosen(table, true) });
      this.#items.set(table, item);
      this.describe(table);
      return item;
    });
    return make('div', {}, make('div', { className: 'bar' }, make('h3', { className: 'grow', title: label }, label), ...buttons),
      make('div', { className: 'tables', role: 'listbox', ariaLabel: label, hidden: items.length === 0 }, ...items));
  }

  /** @param {Source} source */
  #groupOfSource(source) {
    const close = `Close ${source.label}`;
    const group = this.#group(source.label, source.tables,
      make('button', { ariaLabel: close, title: close, onclick: () => this.#on.close(source) }, '×'));
    group.append(...seriesAmong(source.tables).map((series) => make('button',
      { className: 'series', onclick: ({ detail }) => detail > 1 || this.#on.series(series) },
      `Open ${series[0].name} and ${series.length - 1} like it as one table`)));
    const { unread } = source;
    if (unread.length > 0) {
      const lines = unread.length > MOST_FILES_NAMED ? [...unread.slice(0, MOST_FILES_NAMED), 'The report of a download lists all.'] : unread;
      group.append(make('details', { className: 'quiet', open: source.tables.length === 0 || unread.length <= 3 },
        make('summary', {}, `${counted(unread.length, 'file')} not read`), make('ul', {}, ...lines.map((line) => make('li', {}, line)))));
    }
    return group;
  }

  #markChosen() {
    for (const [table, item] of this.#items) item.ariaSelected = String(table === this.chosen);
    this.#applySearch();
  }

  #applySearch() {
    const wanted = this.#search.value.toLowerCase();
    for (const [table, item] of this.#items) item.hidden = !table.name.toLowerCase().includes(wanted);
    const shown = [...this.#items.values()].filter((item) => !item.hidden);
    const stop = shown.find((item) => item.ariaSelected === 'true') ?? shown[0];
    for (const item of shown) item.tabIndex = item === stop ? 0 : -1;
  }
}
