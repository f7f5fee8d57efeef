// A page of rows with its pager. The arrow keys move among the cells, and Enter shows one whole.
import { counted, make, stepFor } from '../dom.js';
import { imageOf, pictureIn } from './pictures.js';
import { showValue } from './viewer.js';

/** @import { Value } from '../../names.js' */

/** @typedef {Partial<Record<'First' | 'Previous' | 'Next' | 'Last', (() => unknown) | false>>} Moves */

const MOVES = /** @type {const} */ (['First', 'Previous', 'Next', 'Last']);
const MOST_CHARACTERS = 600;
const SHORT_TEXT = 40;

/** @param {Value} value */
const decimalsOf = (value) => (typeof value === 'number' && /^-?\d+\.(\d{1,4})$/.exec(String(value))?.[1].length) || 0;

/**
 * Zeros line up the amounts of a column. No digit is ever dropped.
 * @param {number} real
 * @param {number} decimals
 */
function padded(real, decimals) {
  const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(String(real)) ?? [];
  return whole ? `${whole}.${fraction.padEnd(Math.max(decimals, 1), '0')}` : String(real);
}

/**
 * @param {Value} value
 * @param {number} decimals
 */
function cellFor(value, decimals) {
  if (value === null) return make('td', { className: 'null' }, 'NULL');
  if (value instanceof Uint8Array) {
    const picture = pictureIn(value);
    return make('td', { className: 'blob' }, picture ? imageOf(picture) : '', counted(value.length, 'byte'));
  }
  if (typeof value !== 'string') {
    return make('td', { className: 'number' }, typeof value === 'number' ? padded(value, decimals) : String(value));
  }
  const line = value.slice(0, MOST_CHARACTERS).replace(/\r\n|[\r\n]/g, ' ↵ ');
  return make('td', { className: line.length > SHORT_TEXT || line !== value ? 'long' : '' }, line);
}

/**
 * @param {number} first From 0.
 * @param {number} count
 * @param {boolean} hasMore
 */
export function rangeText(first, count, hasMore) {
  const end = (first + count).toLocaleString('en');
  if (first === 0 && !hasMore) return counted(count, 'row');
  return `Rows ${(first + 1).toLocaleString('en')} to ${end}${hasMore ? '' : ` of ${end}`}`;
}

export class Grid {
  #head = make('tr');
  #body = make('tbody');
  #frame = make('div', { className: 'rows', hidden: true },
    make('table', { role: 'grid' }, make('thead', {}, this.#head), this.#body));
  #error = make('p', { className: 'error', role: 'alert', hidden: true });
  #remedies = make('div', { className: 'bar', hidden: true });
  #summary = make('span', { className: 'quiet grow', role: 'status' });
  #buttons = MOVES.map((label) => make('button', { hidden: true }, label));
  /** @type {string[]} */
  #names = [];
  /** @type {Value[][]} */
  #rows = [];

  /** @param {HTMLElement} home */
  constructor(home) {
    home.append(this.#error, this.#remedies, this.#frame, make('div', { className: 'bar' }, this.#summary, ...this.#buttons));
    this.#body.onkeydown = (event) => this.#onKey(event);
    this.#body.onclick = this.#body.ondblclick = (event) => {
      const cell = event.target instanceof Element ? event.target.closest('td') : null;
      if (cell) this.#focus(cell);
      if (cell && (event.type === 'dblclick' || cell.matches('.blob, .long'))) this.#open(cell);
    };
  }

  /**
   * @param {string[]} names
   * @param {HTMLElement[]} headings
   */
  setColumns(names, headings = names.map((name) => make('th', {}, name))) {
    this.#names = names;
    this.#head.replaceChildren(...headings);
    this.#frame.hidden = names.length === 0;
    this.#frame.scrollLeft = 0;
  }

  /**
   * @param {object} page
   * @param {Value[][]} [page.rows]
   * @param {string} [page.summary]
   * @param {string} [page.error]
   * @param {Record<string, () => void>} [page.remedies] By their labels.
   * @param {Moves} [page.moves] False for one that is not possible now.
   * @param {(row: Value[]) => boolean} [page.isDeleted]
   */
  show({ rows = [], summary = '', error = '', remedies = {}, moves = {}, isDeleted = () => false }) {
    const hadFocus = this.#buttons.find((button) => button === document.activeElement);
    this.#rows = rows;
    const decimals = this.#names.map((_, column) => Math.max(0, ...rows.map((row) => decimalsOf(row[column]))));
    this.#body.replaceChildren(...rows.map((row) =>
      make('tr', { className: isDeleted(row) ? 'deleted' : '' }, ...row.map((value, column) => cellFor(value, decimals[column])))));
    [...this.#head.cells].forEach((heading, column) =>
      heading.classList.toggle('number', rows.some((row) => ['bigint', 'number'].includes(typeof row[column]))));
    this.#body.querySelector('td')?.setAttribute('tabindex', '0');
    this.#frame.scrollTop = 0;
    this.#summary.textContent = summary;
    this.#error.textContent = error;
    this.#error.hidden = !error;
    this.#remedies.replaceChildren(...Object.entries(remedies).map(([label, onclick]) => make('button', { onclick }, label)));
    this.#remedies.hidden = !this.#remedies.hasChildNodes();
    const canMove = Object.values(moves).some(Boolean);
    MOVES.forEach((label, index) => {
      const move = moves[label];
      Object.assign(this.#buttons[index], { hidden: !canMove || move === undefined, disabled: !move, onclick: move || null });
    });
    if (hadFocus?.disabled) this.#buttons.find((button) => !button.disabled)?.focus();
  }

  /** @param {string} summary */
  clear(summary = '') {
    this.setColumns([]);
    this.show({ summary });
  }

  /** @param {HTMLTableCellElement} cell */
  #focus(cell) {
    this.#body.querySelector('[tabindex]')?.removeAttribute('tabindex');
    cell.tabIndex = 0;
    cell.focus();
  }

  /** @param {HTMLTableCellElement} cell */
  #open(cell) {
    const value = this.#rows[cell.closest('tr')?.sectionRowIndex ?? 0][cell.cellIndex];
    if (value !== null) showValue(this.#names[cell.cellIndex], value);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const cell = event.target;
    if (!(cell instanceof HTMLTableCellElement)) return;
    const row = cell.closest('tr')?.sectionRowIndex ?? 0;
    if (event.key === 'Enter') {
      event.preventDefault();
      this.#open(cell);
    } else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      this.#focus(this.#body.rows[stepFor(event, row, this.#rows.length) ?? row].cells[cell.cellIndex]);
    } else {
      const column = stepFor(event, cell.cellIndex, this.#names.length);
      if (column !== undefined) this.#focus(this.#body.rows[row].cells[column]);
    }
  }
}
