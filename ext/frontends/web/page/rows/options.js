// The form over a table's rows: its encoding, deleted rows, salvage and password.
import { byId, make } from '../dom.js';
import { ENCODINGS } from './encodings.js';

/** @import { Table } from '../files/table.js' */

/** @type {Record<string, string>} */
const ENCODING_SOURCES = {
  header: 'as the file says', cpg: 'as its .cpg says', guess: 'guessed', default: 'by default',
  content: 'guessed against what the file says',
};

export class OptionsForm {
  #form = byId('table-options', HTMLFormElement);
  #automatic = new Option('', '');
  #controls = [...this.#form.elements].filter((each) => each instanceof HTMLInputElement || each instanceof HTMLSelectElement);

  /** @param {() => void} apply */
  constructor(apply) {
    this.#form.querySelector('select')?.append(this.#automatic, ...Object.entries(ENCODINGS).map(
      ([label, names]) => make('optgroup', { label }, ...names.map((name) => new Option(name)))));
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      apply();
    };
    this.#form.onchange = ({ target }) => (target instanceof HTMLInputElement && target.name === 'password') || apply();
  }

  get options() {
    return Object.fromEntries(this.#controls.map((control) =>
      [control.name, 'checked' in control && control.type === 'checkbox' ? (control.checked ? 'yes' : '') : control.value]));
  }

  /** @param {Table} table */
  show(table) {
    const source = table.error ? undefined : ENCODING_SOURCES[table.encodingSource];
    this.#automatic.text = source ? `${table.encoding}, ${source}` : 'Automatic';
    for (const control of this.#controls) {
      const value = table.options[control.name] ?? '';
      const isWanted = control.name !== 'password' || value || table.needsPassword;
      control.closest('label')?.toggleAttribute('hidden', !table.takes(control.name) || !isWanted);
      Object.assign(control, control.type === 'checkbox' ? { checked: Boolean(value) } : { value });
    }
  }

  /** @param {string} option */
  focusOn(option) {
    this.#controls.find((control) => control.name === option)?.focus();
  }
}
