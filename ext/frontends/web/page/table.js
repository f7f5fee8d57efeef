// One table of the user's files, and how it is opened.
import { FILES_FOLDER, withoutFolder } from '../names.js';
import { optionList, quotedName, quotedText, selectAll } from './sql_text.js';

/** @import { Advice, Part, Value } from '../names.js' */
/** @import { Engine } from './engine.js' */
/** @import { Column } from './sql_text.js' */

/**
 * @param {Engine} engine
 * @param {string} path
 * @param {string[]} options
 */
async function list(engine, path, options) {
  const { rows, error } = await engine.call('Opening', 'rows',
    `SELECT attach_name, path, module, module_arguments, module_options, dialect, records, encoding, encoding_source,
       error, error_message, remedy, remarks, is_backup
     FROM main.legacy_tables(${quotedText(path)}, ${quotedText(options.join(', '))})`, Infinity);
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
  /** @type {string[]} What its rows leave out or take in. */
  remarks = [];
  error = '';
  /** @type {Advice | undefined} */
  advice;
  #arguments;
  #takes;

  /**
   * Lists and opens all that the engine's files hold.
   * @param {Engine} engine
   * @param {Iterable<string>} paths Those of the files.
   * @param {Table[]} earlier Those whose options are kept.
   */
  static async openAll(engine, paths, earlier) {
    // A folder that is all there is gives the same names as it does to the command.
    const tops = new Set(Array.from(paths, (path) => path.slice(0, path.indexOf('/') + 1)));
    const folder = FILES_FOLDER + (tops.size === 1 ? [...tops][0] : '');
    const { rows, error } = await list(engine, folder, ['recursive=yes']);
    const tables = rows.map((row) => new Table(row));
    const chosen = new Map(earlier.map((table) => [table.#arguments, table.options]));
    await Promise.all(tables.map((table) => {
      table.options = chosen.get(table.#arguments) ?? {};
      return optionList(table.options).length > 0 ? table.reopen(engine) : table.#open(engine);
    }));
    const left = await engine.call('Opening', 'rows',
      `SELECT warning FROM main.legacy_files(${quotedText(folder)}, 'recursive=yes') WHERE warning NOT NULL`, Infinity);
    return { tables, error, warnings: left.rows.map(([text]) => withoutFolder(String(text))) };
  }

  /** @param {string[]} row As `list` gives it. */
  constructor(row) {
    this.name = row[0];
    this.path = row[1];
    this.module = row[2];
    this.isBackup = row[13] === '1';
    this.#arguments = row[3];
    this.#takes = row[4].split(', ');
    this.#learn(row);
  }

  get isOpen() {
    return this.columns.length > 0;
  }

  get needsPassword() {
    return this.advice?.remedy === 'password=';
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
    else [this.error, this.advice] = [error, undefined];
    await this.#open(engine);
  }

  /** @param {string[]} row */
  #learn(row) {
    this.dialect = this.module === 'palmdb' ? `Palm ${row[5]}` : row[5];
    [this.encoding, this.encodingSource] = row.slice(7);
    this.records = Number(row[6]);
    this.remarks = row[12] ? withoutFolder(row[12]).split('\n') : [];
    this.error = withoutFolder(row[9]);
    this.advice = row[11] ? { cause: withoutFolder(row[10]), remedy: row[11] } : undefined;
  }

  /** @param {Engine} engine */
  async #open(engine) {
    if (this.error) return;
    const [made, { rows }] = await Promise.all([
      engine.call('Opening', 'rows', this.creation()),
      engine.call('Opening', 'rows',
        `SELECT name, type, kind, marks_deleted FROM main.legacy_table_columns(${quotedText(`temp.${this.name}`)})`, Infinity),
    ]);
    [this.error, this.advice] = [made.error, made.advice];
    this.columns = (made.error ? [] : rows).map(([column, type, kind, marksDeleted]) =>
      ({ name: String(column), type: String(type), kind: String(kind), marksDeleted: Boolean(marksDeleted) }));
  }
}
