// The list of tables at the side.
import { byId, counted, make, part, stepFor } from './dom.js';

/** @import { Table } from './table.js' */

const FEW_TABLES = 12;

export class TableList {
  #search = byId('table-search', HTMLInputElement);
  #onChosen;
  /** @type {Map<Table, HTMLElement>} */
  #items = new Map();
  /** @type {Table | undefined} */
  chosen;

  /** @param {(table: Table, byClick: boolean) => void} onChosen */
  constructor(onChosen) {
    this.#onChosen = onChosen;
    this.#search.oninput = () => {
      const wanted = this.#search.value.toLowerCase();
      for (const [table, item] of this.#items) item.hidden = !table.name.toLowerCase().includes(wanted);
      this.#placeTabStop();
    };
    part('tables').onkeydown = (event) => {
      const shown = [...this.#items].filter(([, item]) => !item.hidden);
      const present = shown.findIndex(([, item]) => item === event.target);
      const index = event.key === 'Enter' ? present : stepFor(event, present, shown.length);
      if (index !== undefined) {
        this.choose(shown[index][0], event.key === 'Enter');
        shown[index][1].focus();
      }
    };
  }

  /** @param {Table[]} tables */
  show(tables) {
    this.#items = new Map(tables.map((table) =>
      [table, make('div', { role: 'option', onclick: () => this.choose(table, true) })]));
    this.chosen = undefined;
    this.#search.value = '';
    this.#search.hidden = tables.length <= FEW_TABLES;
    part('tables').replaceChildren();
    for (const [table, item] of this.#items) {
      this.describe(table);
      part('tables').append(item);
    }
  }

  /** @param {Table} table */
  describe(table) {
    const facts = table.error
      ? make('small', { className: 'error' }, table.needsPassword ? 'Needs a password' : 'Cannot be opened')
      : make('small', {}, `${table.dialect} · ${table.encoding}`);
    const count = make('span', { title: counted(table.records, 'record') }, table.error ? '' : table.records.toLocaleString('en'));
    this.#items.get(table)?.replaceChildren(make('b', { title: table.name }, table.name), count, facts);
  }

  /**
   * @param {Table} table
   * @param {boolean} byClick
   */
  choose(table, byClick) {
    this.chosen = table;
    for (const [each, item] of this.#items) item.ariaSelected = String(each === table);
    this.#items.get(table)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    this.#placeTabStop();
    this.#onChosen(table, byClick);
  }

  #placeTabStop() {
    const shown = [...this.#items.values()].filter((item) => !item.hidden);
    const stop = shown.find((item) => item.ariaSelected === 'true') ?? shown[0];
    for (const item of shown) item.tabIndex = item === stop ? 0 : -1;
  }
}
