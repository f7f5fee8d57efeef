// The focused cell and the selection, moved by keys and the mouse as ARIA's grid pattern has it.

/**
 * @typedef {object} Spot Where the user is in a grid.
 * @property {number} row From the first of the body; the headings are before 0.
 * @property {number} column
 * @property {number} top Scrolled by so many pixels.
 * @property {number} left
 */

/** @returns {Spot} */
export const firstSpot = () => ({ row: 0, column: 0, top: 0, left: 0 });

/**
 * @param {number} number
 * @param {number} least
 * @param {number} most
 */
const within = (number, least, most) => Math.max(Math.min(number, most), least);

/** @param {HTMLElement} cell A heading has the focus on its control. */
const focusable = (cell) => /** @type {HTMLElement | null} */ (cell.querySelector('button, input')) ?? cell;

/**
 * In a filter, the keys that move the caret do so, until it is at an end.
 * @param {KeyboardEvent} event
 */
function movesCaret({ target, key, ctrlKey, metaKey, shiftKey }) {
  if (!(target instanceof HTMLInputElement) || target.value === '') return false;
  const { selectionStart, selectionEnd, value } = target;
  if (key === 'ArrowLeft' || key === 'ArrowRight') return shiftKey || (key === 'ArrowLeft' ? selectionEnd !== 0 : selectionStart !== value.length);
  return (key === 'Home' || key === 'End') && !ctrlKey && !metaKey;
}

export class Cursor {
  #frame;
  #table;
  #spot = firstSpot();
  /** @type {Pick<Spot, 'row' | 'column'> | undefined} The other corner, while several cells are selected. */
  #anchor;
  /** @type {HTMLElement | undefined} */
  #tabStop;
  /** @type {HTMLElement[]} */
  #marked = [];
  #isDragging = false;
  /** Ctrl+A has made the selection. */
  selectsAll = false;
  /** @type {(row: number) => void} */
  onRow = () => {};
  /** @type {(step: number) => void} A key leads past the first or the last row. */
  onEdge = () => {};

  /**
   * @param {HTMLElement} frame It scrolls.
   * @param {HTMLTableElement} table
   */
  constructor(frame, table) {
    this.#frame = frame;
    this.#table = table;
    table.addEventListener('keydown', (event) => this.#onKey(event));
    table.addEventListener('mousedown', (event) => this.#onMouse(event));
    table.addEventListener('mouseover', (event) => this.#isDragging && event.buttons === 1 && this.#onMouse(event));
    window.addEventListener('mouseup', () => { this.#isDragging = false; });
    table.addEventListener('focusin', ({ target }) => {
      const at = target !== this.#tabStop && this.#placeOf(target);
      if (at) this.#set(at.row, at.column, false);
      if (!this.#isDragging && target instanceof Element && target.matches(':focus-visible')) this.reveal();
    });
    frame.addEventListener('scroll', () => frame.clientHeight > 0 && Object.assign(this.#spot, { top: frame.scrollTop, left: frame.scrollLeft }));
    // A frame that is hidden cannot be scrolled.
    let wasHidden = true;
    new ResizeObserver(() => {
      if (wasHidden) this.#scrollToSpot();
      wasHidden = frame.clientHeight === 0;
    }).observe(frame);
  }

  get spot() {
    return this.#spot;
  }

  /** The first and last row and column that are selected. */
  get selection() {
    const [spot, anchor] = [this.#spot, this.#anchor ?? this.#spot];
    const [top, bottom] = [spot.row, anchor.row].sort((a, b) => a - b);
    const [left, right] = [spot.column, anchor.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  get #headings() {
    return this.#table.tHead?.rows.length ?? 0;
  }

  get #lastRow() {
    return this.#table.rows.length - this.#headings - 1;
  }

  get #lastColumn() {
    return (this.#table.rows[0]?.cells.length ?? 0) - 1;
  }

  /**
   * Follows a change of the cells.
   * @param {Spot} spot It is kept up to date from now on.
   * @param {boolean} takesFocus
   */
  adopt(spot, takesFocus) {
    this.#spot = spot;
    this.#set(spot.row, spot.column, false);
    this.#scrollToSpot();
    if (takesFocus) this.#tabStop?.focus({ preventScroll: true });
    if (spot.row < 0 && this.#table.contains(document.activeElement)) this.reveal();
  }

  /**
   * @param {number} row
   * @param {number} column
   * @param {{ extend?: boolean, focus?: boolean }} how
   */
  moveTo(row, column, { extend = false, focus = true } = {}) {
    this.#set(row, column, extend);
    if (focus) this.#tabStop?.focus({ preventScroll: true });
    this.reveal();
  }

  /** Scrolls the cell into full view, from under the headings and the records' numbers. */
  reveal() {
    const cell = this.#tabStop?.closest('td, th');
    if (!cell) return;
    const frame = this.#frame;
    const [outer, box] = [frame.getBoundingClientRect(), cell.getBoundingClientRect()];
    const [top, left] = [outer.top + frame.clientTop, outer.left + frame.clientLeft];
    const first = this.#table.rows[0].cells[0];
    const covered = this.#spot.column > 0 && getComputedStyle(first).position === 'sticky' ? first.offsetWidth : 0;
    const shift = (/** @type {number} */ before, /** @type {number} */ after) => (before < 0 ? Math.floor(before) : Math.min(Math.max(Math.ceil(after), 0), before));
    frame.scrollLeft = this.#spot.column === 0 ? 0 : frame.scrollLeft + shift(box.left - left - covered, box.right - left - frame.clientWidth);
    if (this.#spot.row >= 0) frame.scrollTop += shift(box.top - top - (this.#table.tHead?.offsetHeight ?? 0), box.bottom - top - frame.clientHeight);
  }

  #scrollToSpot() {
    this.#frame.scrollTo(this.#spot.left, this.#spot.top);
  }

  /** @param {EventTarget | null} target */
  #placeOf(target) {
    const cell = target instanceof Element ? /** @type {HTMLTableCellElement | null} */ (target.closest('td, th')) : null;
    return cell && { row: (cell.closest('tr')?.rowIndex ?? 0) - this.#headings, column: cell.cellIndex };
  }

  /**
   * @param {number} row
   * @param {number} column
   * @param {boolean} extend
   */
  #set(row, column, extend) {
    const spot = this.#spot;
    this.selectsAll = false;
    this.#anchor = extend && spot.row >= 0 ? this.#anchor ?? { ...spot } : undefined;
    if (this.#lastColumn < 0) return;
    spot.row = within(row, this.#anchor ? 0 : -this.#headings, this.#lastRow);
    spot.column = within(column, 0, this.#lastColumn);
    if (this.#tabStop) this.#tabStop.tabIndex = -1;
    this.#tabStop = focusable(this.#table.rows[spot.row + this.#headings].cells[spot.column]);
    this.#tabStop.tabIndex = 0;
    for (const cell of this.#marked) cell.ariaSelected = null;
    const { top, bottom, left, right } = this.selection;
    this.#marked = top < 0 ? [] : [...this.#table.tBodies[0].rows].slice(top, bottom + 1).flatMap((line) => [...line.cells].slice(left, right + 1));
    for (const cell of this.#marked) cell.ariaSelected = 'true';
    this.onRow(spot.row);
  }

  /** @param {MouseEvent} event */
  #onMouse(event) {
    const at = this.#placeOf(event.target);
    if (!at || at.row < 0 || event.button !== 0) return;
    event.preventDefault();
    const extend = event.shiftKey || event.type === 'mouseover';
    this.#isDragging = true;
    this.#set(at.row, at.column, extend);
    this.#tabStop?.focus({ preventScroll: true });
    // On a press, the cell must stay under the mouse for the click.
    if (event.type === 'mouseover') this.reveal();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { row, column } = this.#spot;
    const isFar = event.ctrlKey || event.metaKey;
    if (event.altKey || event.isComposing || movesCaret(event)) return;
    if (isFar && event.key.toLowerCase() === 'a' && row >= 0) {
      event.preventDefault();
      this.#set(this.#lastRow, this.#lastColumn, false);
      this.moveTo(0, 0, { extend: true });
      this.selectsAll = true;
      return;
    }
    const step = isFar ? Infinity : 1;
    const screen = Math.max(Math.floor(this.#frame.clientHeight / (this.#table.rows[this.#table.rows.length - 1].offsetHeight || 1)) - 3, 1);
    const next = Reflect.get({
      ArrowUp: [isFar ? 0 : row - 1, column], ArrowDown: [row + step, column], ArrowLeft: [row, column - step], ArrowRight: [row, column + step],
      Home: [isFar ? 0 : row, 0], End: [isFar ? Infinity : row, Infinity], PageUp: [Math.max(row - screen, 0), column], PageDown: [row + screen, column],
    }, event.key);
    if (!next) return;
    event.preventDefault();
    if (!event.shiftKey && event.key === 'PageUp' && row === 0) this.onEdge(-1);
    else if (!event.shiftKey && !isFar && ['PageDown', 'ArrowDown'].includes(event.key) && row >= 0 && row === this.#lastRow) this.onEdge(1);
    else this.moveTo(next[0], next[1], { extend: event.shiftKey });
  }
}
