// The Rows tab: one table, a page at a time.
import { byId, counted, onButtons, part } from '../dom.js';
import { download, partsBehind } from '../downloads.js';
import { Reader } from '../engine/reader.js';
import { unlessStopped } from '../engine/thread.js';
import { ALL_ROWS, fromView, isFiltered, isSorted, offsetOf } from '../files/view.js';
import { Grid, rangeText } from '../grid/grid.js';
import { clearNotices } from '../notices.js';
import { inPageWords } from '../remedies.js';
import { nameList } from '../sql_text.js';
import { positionsOf, relationsAround } from '../structure/relations.js';
import { ColumnFinder } from './column_finder.js';
import { Counter } from './counter.js';
import { Headings } from './headings.js';
import { OptionsForm } from './options.js';
import { columnsOfPage, learnKinds, readPage } from './pages.js';
import { Place } from './place.js';
import { RecordPanel, parentLink } from './record_panel.js';

/** @import { Rows } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Table } from '../files/table.js' */
/** @import { View } from '../files/view.js' */
/** @import { Hub } from '../remedies.js' */
/** @import { Relation } from '../structure/relations.js' */

const MILLISECONDS_OF_TYPING = 300;
const WRONG_PASSWORD = 'It does not open: the password is wrong, or its application has a cipher of its own.';

export class TableView {
  #engine;
  #hub;
  #reader;
  #counter;
  #record;
  #grid = new Grid(part('table-grid'), 'Rows');
  #finder = new ColumnFinder((column, isChosen) => this.#onColumnFound(column, isChosen));
  #whichRows = byId('which-rows', HTMLSelectElement);
  #rowButtons;
  /** @type {Table | undefined} */
  #table;
  /** @type {Headings | undefined} */
  #headings;
  /** @type {Relation[]} */
  #relations = [];
  /** @type {Rows | undefined} That of `place.shown`, while the grid has it. */
  #page;
  #takesFocus = false;
  /** Counts requests, so that only the answer to the last is shown. */
  #request = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #typing;
  place = new Place();
  form = new OptionsForm(() => this.#applyOptions());

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#engine = engine;
    this.#hub = hub;
    this.#reader = new Reader(engine, 'Reading');
    this.#counter = new Counter(engine);
    this.#record = new RecordPanel(engine, hub);
    this.#grid.cursor.onRow = () => this.#showRecord();
    this.#rowButtons = [byId('as-sql', HTMLButtonElement), ...onButtons('save-table', (format) => this.#download(format))];
    part('as-sql').onclick = () => this.#table && hub.editSql(`SELECT ${nameList(this.#table.numberedColumns)}${fromView(this.#table, this.place.view)}`);
    part('show-record').onclick = () => this.#toggleRecord(!this.place.showsRecord);
    part('close-record').onclick = () => this.#toggleRecord(false);
    part('record').onkeydown = ({ key }) => key === 'Escape' && this.#toggleRecord(false);
    part('record-before').onclick = () => this.#stepRecord(-1);
    part('record-after').onclick = () => this.#stepRecord(1);
    part('more').onclick = () => this.#showMore(part('more').ariaExpanded !== 'true');
  }

  /**
   * @param {Table} table
   * @param {Place} place
   * @param {boolean} takesFocus
   */
  async show(table, place, takesFocus) {
    [this.#table, this.place, this.#takesFocus, this.#relations] = [table, place, takesFocus, []];
    const { isOpen } = table;
    if (isOpen) place.fitColumns(table.numberedColumns.length);
    part('table-name').textContent = table.name;
    part('table-facts').title = part('table-facts').textContent = table.facts().join(' · ');
    part('table-facts').classList.toggle('extra', table.remarks.length === 0);
    this.form.show(table);
    this.#finder.offer(table.columns);
    this.#headings = new Headings(table, (change, isTyped) => this.#change(change, isTyped));
    this.#grid.setColumns(isOpen ? columnsOfPage(table) : [], this.#headings.lines);
    const isWrongPassword = table.needsPassword && table.options.password;
    this.#empty({ error: isWrongPassword ? WRONG_PASSWORD : inPageWords(table), remedies: this.#remediesFor(table.remedy) });
    if (table.remedy) this.#showMore(true);
    if (!isOpen && !table.error) this.#applyOptions();  // opening it was cancelled
    else await this.#load();
  }

  /** @param {Parameters<Grid['show']>[0]} content */
  #empty(content) {
    this.#page = undefined;
    this.#grid.summary.classList.remove('counting');
    part('table-grid').classList.remove('stale');
    this.#grid.show(content);
  }

  /** @param {boolean} isShown On a small screen, the settings and downloads. */
  #showMore(isShown) {
    part('more').ariaExpanded = String(isShown);
  }

  #applyOptions() {
    if (!this.#table) return;
    this.#supersede();
    this.#empty({});
    clearNotices();
    this.#hub.setOptions(this.#table, this.form.options);
  }

  /**
   * The other remedies are in the form, just above.
   * @param {string} [remedy]
   */
  #remediesFor(remedy) {
    return remedy === 'memo=' && this.#table ? this.#hub.remediesFor(this.#table, remedy) : {};
  }

  /** @param {string} format */
  async #download(format) {
    const table = this.#table;
    if (!table) return;
    const view = this.#whichRows.value === 'all' ? { ...this.place.view, filters: [], link: undefined } : this.place.view;
    const read = table.isOwn ? await partsBehind(this.#engine, this.#hub, `SELECT * FROM ${table.sqlName}`) : [];
    await download(this.#engine, this.#hub, format, table.name, {
      parts: [table.asPart(isFiltered(view) || isSorted(view) ? view : undefined)], behind: read.filter(({ name }) => name !== table.name),
    });
  }

  /**
   * @param {Partial<View>} change It leads to the first page, unless it says otherwise.
   * @param {boolean} isTyped More keys may follow.
   */
  #change(change, isTyped = false) {
    this.place.view = { ...this.place.view, backwards: false, passed: [], ...change };
    if (isTyped) {
      this.#supersede();
      this.#typing = setTimeout(() => this.#load(), MILLISECONDS_OF_TYPING);
    } else {
      this.#load();
    }
  }

  /** Drops what is being read. */
  #supersede() {
    clearTimeout(this.#typing);
    return { request: ++this.#request, ask: this.#reader.begin() };
  }

  #showView() {
    const isUnderstood = this.#headings?.show(this.place.view);
    for (const button of this.#rowButtons) button.disabled = !this.#table?.isOpen || !isUnderstood;
    this.#whichRows.hidden = !isFiltered(this.place.view);
    if (this.#whichRows.hidden) this.#whichRows.value = 'shown';
    return isUnderstood;
  }

  async #load() {
    const { request, ask } = this.#supersede();
    const [table, { view }] = [this.#table, this.place];
    const isUnderstood = this.#showView();
    if (table) this.#counter.turnTo(table, view);
    if (!table?.isOpen) return;
    const grid = part('table-grid');
    grid.classList.add('stale');
    const page = await unlessStopped(learnKinds(ask, table).then(() => readPage(ask, table, view)));
    if (request !== this.#request) return;
    grid.classList.remove('stale');
    if (!page) return this.#goBack();
    if (page.rows.length === 0 && !page.error && view.passed.length > 0) return this.#change({});  // a setting has left fewer rows
    if (table.isOwn) this.#showView();
    if (page.error) this.#hub.markUnreadable(table, page.remedy);
    if (page.remedy) this.#showMore(true);
    this.#showPage(table, view, page);
    if (!isUnderstood) this.#grid.summary.textContent = 'No rows are shown while a filter cannot be read.';
    else if (page.rows.length === 0 && !page.error) this.#grid.news.textContent = this.#headings?.hint ?? '';
    await this.#addLinks(table);
  }

  /** After Cancel. If what was shown before must be read again, and that is cancelled too, all rows come. */
  #goBack() {
    const { place } = this;
    if (this.#page && this.#table) {
      place.view = place.shown;
      this.#showView();
      this.#count(this.#table, place.view, this.#page);
    } else if (place.view !== ALL_ROWS) {
      place.view = place.view === place.shown ? ALL_ROWS : place.shown;
      this.#load();
    } else {
      this.#empty({ summary: 'Cancelled.', remedies: { 'Try again': () => this.#load() } });
    }
  }

  /**
   * @param {Table} table
   * @param {View} view
   * @param {Rows} page
   */
  #showPage(table, view, page) {
    const { rows, hasMore, error } = page;
    const { backwards, passed } = view;
    const onward = hasMore && (() => this.#change({ backwards, passed: [...passed, rows.length] }));
    const back = passed.length > 0 && (() => this.#change({ backwards, passed: passed.slice(0, -1) }));
    const [Previous, Next] = backwards ? [onward, back] : [back, onward];
    this.place.arrive();
    this.#page = page;
    this.#grid.show({
      rows: backwards ? [...rows].reverse() : rows,
      spot: this.place.spot,
      error: inPageWords(page),
      remedies: this.#remediesFor(page.remedy),
      moves: { First: Previous && (() => this.#change({})), Previous, Next, Last: Next && (() => this.#change({ backwards: true })) },
    });
    if (!error) this.#sumUp(view, hasMore ? undefined : offsetOf(view) + rows.length);
    this.#count(table, view, page);
    this.#grid.link(0, () => ({ title: 'Show the whole record', follow: () => this.#toggleRecord(true) }));
    if (this.#takesFocus) this.#grid.cursor.moveTo(this.place.spot.row, this.place.spot.column);
    this.#takesFocus = false;
  }

  /**
   * @param {Table} table
   * @param {View} view
   * @param {Rows} page
   */
  async #count(table, view, page) {
    const { summary } = this.#grid;
    const counting = page.hasMore ? this.#counter.count(table, view) : undefined;
    summary.classList.toggle('counting', counting !== undefined);
    const total = await counting;
    if (!counting || page !== this.#page) return;
    summary.classList.remove('counting');
    this.#sumUp(view, total);
  }

  /**
   * @param {View} view
   * @param {number | undefined} total
   */
  #sumUp(view, total) {
    const [offset, count] = [offsetOf(view), this.#grid.rows.length];
    const first = !view.backwards ? offset : total === undefined ? undefined : total - offset - count;
    const fromEnd = offset > 0 ? `${counted(count, 'row')} before the last ${offset.toLocaleString('en')}` : `The last ${counted(count, 'row')}`;
    this.#grid.summary.textContent = first === undefined ? fromEnd : rangeText(first, count, total);
    this.#grid.number(first, total);
  }

  /** @param {Table} table */
  async #addLinks(table) {
    const { rows, columns } = this.#grid;
    const { relations = [] } = await unlessStopped(relationsAround(this.#engine, table)) ?? {};
    if (rows !== this.#grid.rows) return;
    this.#relations = relations;
    for (const position of new Set(relations.flatMap(({ child }) => (child.table === table ? positionsOf(child) : [])))) {
      this.#grid.link(position, (row) => parentLink(this.#hub, { table, row, columns, relations }, position));
    }
    this.#showRecord();
  }

  #showRecord() {
    const [table, { rows, columns, cursor }, { showsRecord }] = [this.#table, this.#grid, this.place];
    const row = rows[Math.max(cursor.spot.row, 0)];
    part('show-record').ariaPressed = String(showsRecord);
    this.#record.show(table && row && showsRecord ? { table, row, columns, relations: this.#relations } : undefined);
    this.#record.point(cursor.spot.column);
  }

  /** @param {boolean} isShown */
  #toggleRecord(isShown) {
    const { cursor } = this.#grid;
    const hadFocus = part('record').contains(document.activeElement);
    this.place.showsRecord = isShown;
    this.#showRecord();
    cursor.moveTo(cursor.spot.row, cursor.spot.column, { focus: hadFocus });
  }

  /** @param {number} step */
  #stepRecord(step) {
    const { cursor, rows } = this.#grid;
    const row = Math.max(cursor.spot.row, 0) + step;
    if (rows[row]) cursor.moveTo(row, cursor.spot.column, { focus: false });
    else cursor.onEdge(step);
  }

  /**
   * @param {number} column
   * @param {boolean} isChosen
   */
  #onColumnFound(column, isChosen) {
    const { cursor } = this.#grid;
    cursor.moveTo(Math.max(cursor.spot.row, 0), column, { focus: isChosen });
  }
}
