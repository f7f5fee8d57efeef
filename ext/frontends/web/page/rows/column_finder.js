// Finds a column of a wide table by a part of its name.
import { byId, part } from '../dom.js';

/** @import { Column } from '../sql_text.js' */

/** @param {string} name */
const plain = (name) => name.normalize('NFD').toLowerCase().replace(/[\p{M}\s_]/gu, '');

export class ColumnFinder {
  #input = byId('find-column', HTMLInputElement);
  /** @type {string[]} */
  #names = [];

  /** @param {(column: number, isChosen: boolean) => void} onFound As the name is typed, and then for Enter. */
  constructor(onFound) {
    const find = (/** @type {boolean} */ isChosen) => {
      const wanted = plain(this.#input.value);
      const found = [
        this.#names.indexOf(wanted), this.#names.findIndex((name) => name.startsWith(wanted)), this.#names.findIndex((name) => name.includes(wanted)),
      ].find((index) => index >= 0);
      this.#input.ariaInvalid = String(found === undefined);
      if (wanted && found !== undefined) onFound(found + 1, isChosen);
    };
    this.#input.oninput = () => find(false);
    this.#input.onkeydown = (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      find(true);
    };
  }

  /** @param {Column[]} columns Those after the rows' numbers. */
  offer(columns) {
    this.#names = columns.map(({ name }) => plain(name));
    Object.assign(this.#input, { value: '', ariaInvalid: null, disabled: columns.length === 0 });
    part('column-names').replaceChildren(...columns.map(({ name }) => new Option(name)));
  }
}
