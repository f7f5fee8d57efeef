// What stands beside the SQL editor: the tables' columns, examples, and earlier texts.
import { byId, make, part } from '../dom.js';
import { quotedName } from '../sql_text.js';

/** @import { Table } from '../files/table.js' */

const MOST_EARLIER_TEXTS = 100;
const LONGEST_LABEL = 90;

/**
 * @param {Table} table
 * @returns {[label: string, sql: string][]}
 */
function examplesOn({ name, columns }) {
  const first = (/** @type {string[]} */ ...kinds) => kinds.flatMap((kind) => columns.filter((column) => column.kind === kind)).at(0)?.name;
  const [text, amount, date] = [first('text'), first('decimal', 'real'), first('date', 'timestamp')];
  const from = `\nFROM ${quotedName(name)}`;
  const sum = amount ? `, sum(${quotedName(amount)})` : '';
  /** @type {[string, string][]} */
  const examples = [[`Count the rows of ${name}`, `SELECT count(*)${sum}${from}`]];
  if (text) examples.push([`Rows for each ${text}`, `SELECT ${quotedName(text)}, count(*)${sum}${from}\nGROUP BY 1\nORDER BY 2 DESC`]);
  if (amount) examples.push([`The ten with the largest ${amount}`, `SELECT *${from}\nORDER BY ${quotedName(amount)} DESC\nLIMIT 10`]);
  if (date) examples.push([`By month of ${date}`, `SELECT substr(${quotedName(date)}, 1, 7) AS month, count(*)${sum}${from}\nGROUP BY 1`]);
  return examples;
}

export class SqlHelps {
  #input;
  #examples = byId('examples', HTMLSelectElement);
  #history = byId('history', HTMLSelectElement);
  /** @type {string[]} The latest first. */
  #earlier = [];
  #suggested = '';

  /**
   * @param {HTMLTextAreaElement} input
   * @param {() => void} run
   */
  constructor(input, run) {
    this.#input = input;
    this.#examples.onchange = () => {
      this.replace(this.#examples.value);
      this.#examples.value = '';
      run();
    };
    this.#history.onchange = () => {
      this.replace(this.#history.value);
      this.#history.value = '';
    };
    this.#listEarlier();
  }

  /** Puts the editor's text in the history. */
  remember() {
    const sql = this.#input.value;
    if (sql.trim()) this.#earlier = [sql, ...this.#earlier.filter((each) => each !== sql)].slice(0, MOST_EARLIER_TEXTS);
    this.#listEarlier();
  }

  /** @param {string} sql */
  replace(sql) {
    if (this.#input.value !== this.#suggested) this.remember();
    this.#input.value = sql;
  }

  /**
   * It replaces no text of the user's.
   * @param {Table} table
   */
  suggest(table) {
    if ([this.#suggested, ''].includes(this.#input.value)) {
      this.#input.value = `SELECT * FROM ${quotedName(table.name)}`;
      this.#suggested = this.#input.value;
    }
    const examples = table.isOpen ? examplesOn(table) : [];
    this.#examples.replaceChildren(new Option('Examples', ''), ...examples.map(([label, sql]) => new Option(label, sql)));
    this.#examples.options[0].hidden = true;
  }

  /**
   * A table's columns are made when it is unfolded, since there may be thousands in all.
   * @param {Table[]} tables
   * @param {Table} [unfolded]
   */
  outline(tables, unfolded) {
    const shown = tables.filter((table) => table.isOpen).sort((a, b) => Number(b === unfolded) - Number(a === unfolded));
    part('outline').replaceChildren(...shown.map((table) => {
      const details = make('details', { open: table === unfolded }, make('summary', {}, table.name));
      details.addEventListener('toggle', () => details.append(...table.columns.map(({ name, kind }) =>
        make('button', { onclick: () => this.#insert(name) }, name, ' ', make('small', {}, kind === 'any' ? '' : kind)))), { once: true });
      return details;
    }));
  }

  /** @param {string} name */
  #insert(name) {
    this.#input.setRangeText(quotedName(name), this.#input.selectionStart, this.#input.selectionEnd, 'end');
    this.#input.focus();
  }

  #listEarlier() {
    this.#history.replaceChildren(new Option('History', ''),
      ...this.#earlier.map((sql) => new Option(sql.replace(/\s+/g, ' ').slice(0, LONGEST_LABEL), sql)));
    this.#history.options[0].hidden = true;
    this.#history.disabled = this.#earlier.length === 0;
  }
}
