// What sorts and filters a table: the headings of its grid, and the line that says what is in force.
import { make, part } from '../dom.js';
import { ALL_ROWS, isSorted, readingsOf } from '../files/view.js';
import { hintFor } from '../filter/filter.js';

/** @import { Table } from '../files/table.js' */
/** @import { View } from '../files/view.js' */

const HINT = 'Type under a column’s name to filter, or click the name to sort.';

export class Headings {
  #table;
  #change;
  #view = ALL_ROWS;
  #labels;
  #names;
  #filters;
  #hint = make('span', { className: 'quiet extra', ariaHidden: 'true' }, HINT);

  /**
   * @param {Table} table
   * @param {(change: Partial<View>, isTyped: boolean) => void} change
   */
  constructor(table, change) {
    this.#table = table;
    this.#change = change;
    const columns = table.isOpen ? table.numberedColumns : [];
    this.#labels = columns.map(({ name }, index) => (index === 0 ? '#' : name));
    this.#names = columns.map(({ name }, index) => make('th', {}, make('button', {
      tabIndex: -1,
      title: index === 0 ? 'The record’s number' : `Sort by ${name}`,
      onclick: () => change({ sortColumn: index, descending: this.#view.sortColumn === index && !this.#view.descending }, false),
    }, this.#labels[index], ' ', make('small'))));
    this.#filters = columns.map((column, index) => make('input', {
      type: 'search', placeholder: index === 0 ? '' : 'Filter', ariaLabel: `Filter ${this.#labels[index]}`, tabIndex: -1, spellcheck: false,
      oninput: () => change({ filters: this.#filters.map((filter) => filter.value) }, true),
      onfocus: () => { this.#hint.textContent = hintFor(column); },
      onblur: () => { this.#hint.textContent = HINT; },
    }));
    this.lines = [this.#names, this.#filters.map((filter) => make('td', {}, filter))];
  }

  /** How to write the filter that is being typed. */
  get hint() {
    return this.#filters.find((filter) => filter === document.activeElement)?.title;
  }

  /**
   * @param {View} view
   * @returns {boolean} False if a filter is refused.
   */
  show(view) {
    this.#view = view;
    const columns = this.#table.numberedColumns;
    const readings = this.#table.isOpen ? readingsOf(this.#table, view) : [];
    this.#filters.forEach((filter, index) => {
      const { kind } = columns[index];
      if (filter.value !== (view.filters[index] ?? '')) filter.value = view.filters[index] ?? '';
      filter.title = hintFor(columns[index]);
      filter.ariaInvalid = String(readings.some(({ column, sql }) => column === index && !sql));
      this.#names[index].querySelector('small')?.replaceChildren(index === 0 || kind === 'any' ? '' : kind);
      this.#names[index].ariaSort = index === view.sortColumn && isSorted(view) ? (view.descending ? 'descending' : 'ascending') : null;
    });
    const chips = readings.map(({ column, sql, words }) => this.#chip(`${this.#labels[column]}${sql ? '' : ':'} ${words}`,
      { filters: view.filters.map((filter, index) => (index === column ? '' : filter)) }, sql ? '' : 'error'));
    if (view.link) chips.unshift(this.#chip(view.link.words, { link: undefined }));
    if (isSorted(view) && this.#table.isOpen) {
      chips.push(this.#chip(`sorted by ${this.#labels[view.sortColumn]}${view.descending ? ', descending' : ''}`, { sortColumn: 0, descending: false }));
    }
    const clear = make('button', { className: 'link', onclick: () => this.#change({ ...ALL_ROWS, link: undefined }, false) }, 'Clear all');
    const line = part('in-force');
    const hadFocus = line.contains(document.activeElement);
    line.replaceChildren(...(chips.length > 0 ? [...chips, clear] : this.#table.isOpen ? [this.#hint] : []));
    if (hadFocus) (line.querySelector('button') ?? part('find-column')).focus();
    return readings.every(({ sql }) => sql);
  }

  /**
   * @param {string} words
   * @param {Partial<View>} without
   * @param {string} className
   */
  #chip(words, without, className = '') {
    return make('span', { className: `chip ${className}` }, make('span', {}, words),
      make('button', { ariaLabel: `Remove: ${words}`, title: 'Remove', onclick: () => this.#change(without, false) }, '×'));
  }
}
