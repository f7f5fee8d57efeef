// A page of rows with its pager.
import { counted, make } from '../dom.js';
import { cellFor, isNumber, linedUp } from './cells.js';
import { copyCells } from './clipboard.js';
import { Cursor, firstSpot } from './cursor.js';
import { showValue } from './viewer.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */
/** @import { Spot } from './cursor.js' */

/** @typedef {Partial<Record<'First' | 'Previous' | 'Next' | 'Last', (() => unknown) | false>>} Moves */

/** @typedef {{ title: string, follow: () => void }} Link */

const MOVES = /** @type {const} */ (['First', 'Previous', 'Next', 'Last']);

/**
 * @param {number} first From 0.
 * @param {number} count
 * @param {number | undefined} total If it is known.
 */
export function rangeText(first, count, total) {
  if (first === 0 && count === total) return counted(count, 'row');
  return `Rows ${(first + 1).toLocaleString('en')} to ${(first + count).toLocaleString('en')}${total === undefined ? '' : ` of ${total.toLocaleString('en')}`}`;
}

export class Grid {
  #head = make('thead');
  #body = make('tbody');
  #table = make('table', { role: 'grid', ariaMultiSelectable: 'true' }, this.#head, this.#body);
  #frame = make('div', { className: 'rows', hidden: true, tabIndex: -1 }, this.#table);
  #error = make('p', { className: 'error', role: 'alert', hidden: true });
  #remedies = make('div', { className: 'bar', hidden: true });
  news = make('span', { className: 'quiet grow news', ariaLive: 'polite' });
  #buttons = MOVES.map((label) => make('button', { hidden: true }, label));
  /** @type {Map<Element, Link>} */
  #links = new Map();
  /** The next page is reached from its end. */
  #entersAtEnd = false;
  /** @type {Column[]} As they were given. */
  #declared = [];
  /** @type {Column[]} */
  columns = [];
  /** @type {Value[][]} */
  rows = [];
  summary = make('span', { className: 'quiet', role: 'status' });
  cursor = new Cursor(this.#frame, this.#table);

  /**
   * @param {HTMLElement} home
   * @param {string} label
   */
  constructor(home, label) {
    this.#table.ariaLabel = label;
    home.append(this.#error, this.#remedies, this.#frame, make('div', { className: 'bar' }, this.summary, this.news, ...this.#buttons));
    this.cursor.onEdge = (step) => {
      const button = this.#buttons[MOVES.indexOf(step < 0 ? 'Previous' : 'Next')];
      this.#entersAtEnd = step < 0 && !button.disabled;
      button.click();
    };
    this.#body.onkeydown = (event) => this.#onKey(event);
    this.#body.onclick = this.#body.ondblclick = (event) => this.#onClick(event);
    document.addEventListener('copy', (event) => this.#onCopy(event));
    // WebKit offers to copy only text that is selected, unless it is told otherwise.
    document.addEventListener('beforecopy', (event) => this.#hasFocus && event.preventDefault());
  }

  get #hasFocus() {
    return this.#body.contains(document.activeElement);
  }

  /**
   * @param {Column[]} columns
   * @param {HTMLElement[][]} headings In one or more lines. Their controls must be no tab stops.
   */
  setColumns(columns, headings = [columns.map(({ name }) => make('th', {}, name))]) {
    this.#declared = columns;
    this.#head.replaceChildren(...headings.map((line) => make('tr', {}, ...line)));
    this.#frame.hidden = columns.length === 0;
  }

  /**
   * @param {object} page
   * @param {Value[][]} [page.rows]
   * @param {string} [page.summary]
   * @param {string} [page.error]
   * @param {Record<string, () => void>} [page.remedies] By their labels.
   * @param {Moves} [page.moves] False for one that is not possible now.
   * @param {Spot} [page.spot]
   */
  show({ rows = [], summary = '', error = '', remedies = {}, moves = {}, spot = firstSpot() }) {
    const [hadFocus, focusedButton] = [this.#hasFocus, this.#buttons.find((button) => button === document.activeElement)];
    const headings = [...this.#head.rows[0]?.cells ?? []];
    // A filter stays where it is while the rows change under it.
    const widths = this.#head.contains(document.activeElement) ? headings.map((heading) => heading.getBoundingClientRect().width) : [];
    const columns = this.columns = linedUp(this.#declared, rows);
    const deleted = columns.findIndex((column) => column.marksDeleted);
    this.rows = rows;
    this.#links = new Map();
    this.#body.replaceChildren(...rows.map((row) =>
      make('tr', { className: row[deleted] === 1n ? 'deleted' : '' }, ...row.map((value, index) => cellFor(value, columns[index])))));
    headings.forEach((heading, index) => {
      if (rows.length > 0) heading.classList.toggle('number', rows.some((row) => isNumber(row[index], columns[index])));
      if (widths[index]) heading.style.minWidth = `${widths[index]}px`;
    });
    this.summary.textContent = summary;
    this.news.textContent = '';
    this.#error.textContent = error;
    this.#error.hidden = !error;
    this.#remedies.replaceChildren(...Object.entries(remedies).map(([label, onclick]) => make('button', { onclick }, label)));
    this.#remedies.hidden = !this.#remedies.hasChildNodes();
    const canMove = Object.values(moves).some(Boolean);
    MOVES.forEach((label, index) => {
      const move = moves[label];
      Object.assign(this.#buttons[index], { hidden: !canMove || move === undefined, disabled: !move, onclick: move || null });
    });
    if (focusedButton?.disabled) this.#buttons.find((button) => !button.disabled)?.focus();
    this.cursor.adopt(spot, hadFocus);
    if (this.#entersAtEnd) this.cursor.moveTo(Infinity, spot.column, { focus: hadFocus });
    this.#entersAtEnd = false;
  }

  /**
   * Tells a screen reader where the page lies.
   * @param {number | undefined} first From 0, if it is known.
   * @param {number | undefined} total
   */
  number(first, total) {
    const headings = this.#head.rows.length;
    this.#table.ariaRowCount = String(total === undefined ? -1 : headings + total);
    for (const row of this.#table.rows) {
      row.ariaRowIndex = first === undefined ? null : String(1 + row.rowIndex + (row.rowIndex < headings ? 0 : first));
    }
  }

  /**
   * Makes the cells of a column lead somewhere, until the next `show`.
   * @param {number} column
   * @param {(row: Value[], index: number) => Link | undefined} linkFor
   */
  link(column, linkFor) {
    this.rows.forEach((row, index) => {
      const cell = this.#body.rows[index].cells[column];
      const link = !this.#links.has(cell) && linkFor(row, index);
      if (!link) return;
      this.#links.set(cell, link);
      cell.replaceChildren(make('span', { role: 'link', title: link.title }, ...cell.childNodes));
    });
  }

  /** @param {string} summary */
  clear(summary = '') {
    this.setColumns([]);
    this.show({ summary });
  }

  #open() {
    const { row, column } = this.cursor.spot;
    const link = this.#links.get(this.#body.rows[row].cells[column]);
    if (link) link.follow();
    else showValue(this.rows[row][column], this.columns[column]);
  }

  /** @param {MouseEvent} event */
  #onClick({ target, type, shiftKey }) {
    const { top, bottom, left, right } = this.cursor.selection;
    if (!(target instanceof Element) || !target.closest('td') || shiftKey || top !== bottom || left !== right || top < 0) return;
    if (type === 'dblclick' || target.closest('[role=link], .blob, .long')) this.#open();
  }

  /**
   * What is typed on a cell goes into its column's filter.
   * @param {KeyboardEvent} event
   */
  #onKey(event) {
    if (event.key === 'Enter') {
      event.preventDefault();
      this.#open();
    } else if (/^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey) {
      const filter = this.#head.querySelectorAll('input')[this.cursor.spot.column];
      filter?.focus({ preventScroll: true });
      filter?.select();
    }
  }

  /** @param {ClipboardEvent} event */
  #onCopy(event) {
    if (!this.#hasFocus || !event.clipboardData) return;
    event.preventDefault();
    const { top, bottom, left, right } = this.cursor.selection;
    const rows = this.rows.slice(top, bottom + 1).map((row) => row.slice(left, right + 1));
    this.news.textContent = copyCells(event.clipboardData, rows, this.columns.slice(left, right + 1), this.cursor.selectsAll);
  }
}
