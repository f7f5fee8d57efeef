// The Rows tab: one table, with its options, sorting, filters and paging.
import { PAGE_ROWS } from '../../names.js';
import { byId, counted, make, onButtons, part } from '../dom.js';
import { download, partsBehind } from '../downloads.js';
import { ENCODINGS } from './encodings.js';
import { unlessStopped } from '../engine/engine.js';
import { Grid, rangeText } from '../grid/grid.js';
import { clearNotices } from '../notices.js';
import { inPageWords } from '../remedies.js';
import { fromView, isFiltered, isSorted, nameList } from '../sql_text.js';

/** @import { Engine } from '../engine/engine.js' */
/** @import { Column, View } from '../sql_text.js' */
/** @import { Table } from '../files/table.js' */
/** @import { Hub } from '../remedies.js' */

const MILLISECONDS_OF_TYPING = 300;
const WRONG_PASSWORD = 'It does not open: the password is wrong, or its application has a cipher of its own.';
const FILTER_HELP = 'Text to look for, or a comparison such as >= 100. A lone = finds empty cells.';
/** @type {Record<string, string>} */
const ENCODING_SOURCES = {
  header: 'as the file says', cpg: 'as its .cpg says', guess: 'guessed', default: 'by default',
  content: 'guessed against what the file says',
};

export class TableView {
  #engine;
  #hub;
  #grid = new Grid(part('table-grid'));
  #form = byId('table-options', HTMLFormElement);
  #automatic = new Option('', '');
  #whichRows = byId('which-rows', HTMLSelectElement);
  #saveButtons;
  /** @type {Table | undefined} */
  #table;
  /** @type {Column[]} */
  #columns = [];
  /** @type {View} */
  #view = { filters: [], sortColumn: 0, descending: false };
  /** Counts requests, so that only the answer to the last is shown. */
  #request = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #typing;

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#engine = engine;
    this.#hub = hub;
    this.#form.querySelector('select')?.append(this.#automatic, ...Object.entries(ENCODINGS).map(
      ([label, names]) => make('optgroup', { label }, ...names.map((name) => new Option(name)))));
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      this.#applyOptions();
    };
    this.#form.onchange = ({ target }) => target instanceof HTMLInputElement && target.name === 'password' || this.#applyOptions();
    part('as-sql').onclick = () => this.#table && hub.editSql(`SELECT ${nameList(this.#columns)}${fromView(this.#table, this.#view)}`);
    this.#saveButtons = onButtons('save-table', async (format) => {
      const view = this.#whichRows.value === 'all' ? { ...this.#view, filters: [] } : this.#view;
      const table = this.#table;
      if (!table) return;
      const read = table.isOwn ? await partsBehind(engine, hub, `SELECT * FROM ${table.sqlName}`) : [];
      await download(engine, hub, format, table.name, {
        parts: [table.asPart(isFiltered(view) || isSorted(view) ? view : undefined)], behind: read.filter(({ name }) => name !== table.name),
      });
    });
  }

  /** @param {string} option */
  focusOn(option) {
    this.#controls().find((control) => control.name === option)?.focus();
  }

  #applyOptions() {
    if (!this.#table) return;
    ++this.#request;
    this.#grid.show({});
    clearNotices();
    this.#hub.setOptions(this.#table, Object.fromEntries(this.#controls().map((control) =>
      [control.name, 'checked' in control && control.type === 'checkbox' ? (control.checked ? 'yes' : '') : control.value])));
  }

  /** @param {Table} table */
  async show(table) {
    const keepsView = table === this.#table && table.columns.length + 1 >= this.#view.filters.length &&
      table.columns.length >= this.#view.sortColumn;
    clearTimeout(this.#typing);
    this.#table = table;
    this.#view = keepsView ? this.#view : { filters: [], sortColumn: 0, descending: false };
    const { isOpen } = table;
    this.#columns = isOpen ? [table.rowid, ...table.columns] : [];
    this.#describe(table);
    for (const button of [...this.#saveButtons, byId('as-sql', HTMLButtonElement)]) button.disabled = !isOpen;
    this.#grid.setColumns(this.#columns.map(({ name }) => name), this.#columns.map((_, index) => this.#heading(index)));
    const isWrongPassword = table.needsPassword && table.options.password;
    this.#grid.show({ error: isWrongPassword ? WRONG_PASSWORD : inPageWords(table), remedies: this.#remediesFor(table.remedy) });
    if (!isOpen && !table.error) {
      this.#applyOptions();  // opening it was cancelled
    } else {
      await this.#load(false, []);
    }
  }

  /**
   * The other remedies are in the form, just above.
   * @param {string} [remedy]
   */
  #remediesFor(remedy) {
    return remedy === 'memo=' && this.#table ? this.#hub.remediesFor(this.#table, remedy) : {};
  }

  #controls() {
    return [...this.#form.elements].filter((each) => each instanceof HTMLInputElement || each instanceof HTMLSelectElement);
  }

  /** @param {Table} table */
  #describe(table) {
    part('table-name').textContent = table.name;
    part('table-facts').textContent = table.facts().join(' · ');
    const source = table.error ? undefined : ENCODING_SOURCES[table.encodingSource];
    this.#automatic.text = source ? `${table.encoding}, ${source}` : 'Automatic';
    for (const control of this.#controls()) {
      const value = table.options[control.name] ?? '';
      const isWanted = control.name !== 'password' || value || table.needsPassword;
      control.closest('label')?.toggleAttribute('hidden', !table.takes(control.name) || !isWanted);
      Object.assign(control, control.type === 'checkbox' ? { checked: Boolean(value) } : { value });
    }
  }

  /** @param {number} index */
  #heading(index) {
    const { name, kind } = this.#columns[index];
    const label = index === 0 ? '#' : name;
    const sort = make('button', { title: index === 0 ? 'The record’s number' : `Sort by ${name}` },
      label, ' ', make('small', {}, kind === 'any' ? '' : kind));
    sort.onclick = () => {
      this.#view.descending = this.#view.sortColumn === index && !this.#view.descending;
      this.#view.sortColumn = index;
      this.#load(false, []);
    };
    const filter = make('input', {
      type: 'search', placeholder: 'Filter', ariaLabel: `Filter ${label}`, title: FILTER_HELP, value: this.#view.filters[index] ?? '',
    });
    filter.oninput = () => {
      this.#view.filters[index] = filter.value;
      clearTimeout(this.#typing);
      this.#typing = setTimeout(() => this.#load(false, []), MILLISECONDS_OF_TYPING);
    };
    return make('th', {}, sort, filter);
  }

  /**
   * Pages are counted from one end or the other, so that the last is as quick as the first.
   * @param {boolean} backwards
   * @param {number[]} passed How many rows each page between that end and this one had.
   */
  async #load(backwards, passed) {
    const request = ++this.#request;
    const table = this.#table;
    this.#whichRows.hidden = !isFiltered(this.#view);
    if (this.#whichRows.hidden) this.#whichRows.value = 'shown';
    if (!table || this.#columns.length === 0) return;
    const offset = passed.reduce((sum, count) => sum + count, 0);
    const sql = `SELECT ${nameList(this.#columns)}${fromView(table, this.#view, backwards)}`;
    const page = await unlessStopped(this.#engine.call('Reading', 'rows', `${sql} LIMIT ${PAGE_ROWS + 1} OFFSET ${offset}`));
    if (request !== this.#request) return;
    if (!page) return this.#grid.show({ summary: 'Cancelled.' });
    const { rows, hasMore, error } = page;
    part('table-grid').querySelectorAll('th').forEach((heading, index) => {
      heading.ariaSort = index === this.#view.sortColumn && isSorted(this.#view) ? (this.#view.descending ? 'descending' : 'ascending') : null;
    });
    if (error) this.#hub.markUnreadable(table, page.remedy);
    const onward = hasMore && (() => this.#load(backwards, [...passed, rows.length]));
    const back = offset > 0 && (() => this.#load(backwards, passed.slice(0, -1)));
    const [Previous, Next] = backwards ? [onward, back] : [back, onward];
    const last = offset > 0 ? `${counted(rows.length, 'row')} before the last ${offset.toLocaleString('en')}`
      : `The last ${counted(rows.length, 'row')}`;
    const deleted = this.#columns.findIndex((column) => column.marksDeleted);
    this.#grid.show({
      rows: backwards ? rows.reverse() : rows,
      summary: error ? '' : backwards ? last : rangeText(offset, rows.length, hasMore),
      error: inPageWords(page),
      remedies: this.#remediesFor(page.remedy),
      moves: { First: Previous && (() => this.#load(false, [])), Previous, Next, Last: Next && (() => this.#load(true, [])) },
      isDeleted: (row) => row[deleted] === 1n,
    });
  }
}
