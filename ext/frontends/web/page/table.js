// One table of the user's files, and how it is opened.
import { FILES_FOLDER, withoutFolder } from '../names.js';
import { optionList, quotedName, quotedText, selectAll } from './sql_text.js';

/** @import { Part, Value } from '../names.js' */
/** @import { Engine } from './engine.js' */
/** @import { Column } from './sql_text.js' */

/**
 * @param {Engine} engine
 * @param {string} path
 * @param {string[]} options
 */
async function list(engine, path, options) {
  const { rows, error } = await engine.call('Opening', 'rows',
    `SELECT name, path, module, module_arguments, module_options, dialect, records, encoding, encoding_source, error
     FROM legacy_tables(${quotedText(path)}, ${quotedText(options.join(', '))})`, Infinity);
  return { rows: rows.map((row) => row.map((/** @type {Value} */ value) => String(value ?? ''))), error };
}

export class Table {
  /** @type {Record<string, string>} What the user has chosen. */
  options = {};
  /** @type {Column[]} None while it is not open. */
  columns = [];
  dialect = '';
  records = 0;
  encoding = '';
  encodingSource = '';
  error = '';
  #arguments;
  #takes;

  /**
   * Lists and opens all that the engine's files hold.
   * @param {Engine} engine
   * @param {Table[]} earlier Those whose options are kept.
   */
  static async openAll(engine, earlier) {
    const { rows, error } = await list(engine, FILES_FOLDER, ['recursive=yes']);
    const tables = rows.map((row) => new Table(row));
    const chosen = new Map(earlier.map((table) => [table.#arguments, table.options]));
    await Promise.all(tables.map((table) => {
      table.options = chosen.get(table.#arguments) ?? {};
      return optionList(table.options).length > 0 ? table.reopen(engine) : table.#open(engine);
    }));
    return { tables, error };
  }

  /** @param {string[]} row As `list` gives it. */
  constructor(row) {
    // SQLite keeps such names for itself.
    this.name = row[0].replace(/^sqlite_/i, '_$&');
    this.path = row[1];
    this.module = row[2];
    this.#arguments = row[3];
    this.#takes = row[4].split(', ');
    this.#learn(row);
  }

  get isOpen() {
    return this.columns.length > 0;
  }

  /** @param {string} option */
  takes(option) {
    return this.#takes.includes(option);
  }

  /** @param {Record<string, string>} more */
  creation(more = {}) {
    const all = [this.#arguments, ...optionList({ ...this.options, ...more })];
    return `CREATE VIRTUAL TABLE temp.${quotedName(this.name)} USING ${this.module}(${all.join(', ')})`;
  }

  /**
   * Decimals come as their digits, so that a download can keep them all.
   * @returns {Part}
   */
  asPart() {
    const create = this.creation({ numbers: this.takes('numbers') ? 'text' : '' });
    return { name: this.name, create, select: selectAll(this.name, this.columns) };
  }

  /**
   * Follows a change of `options`.
   * @param {Engine} engine
   */
  async reopen(engine) {
    this.columns = [];
    const [, , { rows, error }] = await Promise.all([
      engine.call('Opening', 'closeResult'),
      engine.call('Opening', 'rows', `DROP TABLE IF EXISTS temp.${quotedName(this.name)}`),
      list(engine, this.path, optionList(this.options)),
    ]);
    const own = rows.find((row) => row[3] === this.#arguments) ?? rows[0];
    if (own) this.#learn(own);
    this.error = own ? this.error : error;
    await this.#open(engine);
  }

  /** @param {string[]} row */
  #learn(row) {
    this.dialect = this.module === 'palmdb' ? `Palm ${row[5]}` : row[5];
    [this.encoding, this.encodingSource] = row.slice(7);
    this.records = Number(row[6]);
    this.error = withoutFolder(row[9]);
  }

  /** @param {Engine} engine */
  async #open(engine) {
    if (this.error) return;
    const name = quotedText(this.name);
    const [made, { rows }] = await Promise.all([
      engine.call('Opening', 'rows', this.creation()),
      engine.call('Opening', 'rows',
        `SELECT name, type, legacy_kind('temp.' || ${name}, name), hidden FROM pragma_table_xinfo(${name}, 'temp')
         WHERE NOT hidden OR (name GLOB '_deleted*' AND ${this.options.deleted ? 1 : 0})`, Infinity),
    ]);
    this.error = made.error;
    this.columns = (made.error ? [] : rows).map(([column, type, kind, hidden]) =>
      ({ name: String(column), type: String(type), kind: String(kind ?? ''), marksDeleted: Boolean(hidden) }));
  }
}
