// One table of the user's files, and how it is opened.
import { withoutFolder } from '../../names.js';
import { counted } from '../dom.js';
import { optionList, quotedName, quotedText } from '../sql_text.js';
import { Table } from './table.js';
import { fromView } from './view.js';

/** @import { Part, Rows } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Source } from './source.js' */
/** @import { View } from './view.js' */

/** @typedef {Record<string, string>} Listed A row of a listing, such as legacy_tables. NULL is empty. */

/**
 * @param {Rows} answer
 * @returns {Listed[]}
 */
export const byNames = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, String(row[index] ?? '')])));

/**
 * @param {Engine} engine
 * @param {string} path
 * @param {Record<string, string>} options
 */
export async function listTables(engine, path, options) {
  const answer = await engine.call('Opening', 'rows',
    `SELECT *, attach_name, module_arguments, module_options, remedy, remarks, is_backup
     FROM main.legacy_tables(${quotedText(path)}, ${quotedText(optionList(options).join(', '))})`, Infinity);
  const { error, lost } = answer;
  return { listed: byNames(answer).map((each) => (each.error && lost ? { ...each, error: lost, remedy: '' } : each)), error: lost ?? error };
}

export class FileTable extends Table {
  isOwn = false;
  /** Reading it has shown that. */
  lacksMemos = false;

  /**
   * @param {Source} source
   * @param {string} name
   * @param {Listed} listed
   */
  constructor(source, name, listed) {
    super(name, 'main', '');
    this.source = source;
    this.listedName = listed.name;
    this.path = listed.path;
    this.module = listed.module;
    this.isBackup = listed.is_backup === '1';
    this.arguments = listed.module_arguments;
    this.optionNames = listed.module_options.split(', ');
    this.#learn(listed);
  }

  facts() {
    const records = counted(this.records ?? 0, 'record') + (this.takes('deleted') ? ', counting deleted ones' : '');
    return [withoutFolder(this.path), ...(this.error ? [] : [this.dialect, records, ...this.remarks])];
  }

  /** The twin that gives its decimals as digits, which cannot be compared but lose none. */
  get exactName() {
    return `exact.${quotedName(this.name)}`;
  }

  get exactCreation() {
    return this.#creation(`IF NOT EXISTS ${this.exactName}`, { numbers: this.takes('numbers') ? 'text' : '' });
  }

  /**
   * @param {string} target
   * @param {Record<string, string>} more
   */
  #creation(target, more = {}) {
    const all = [this.arguments, ...optionList({ ...this.options, ...more })];
    return `CREATE VIRTUAL TABLE ${target} USING ${this.module}(${all.join(', ')})`;
  }

  /**
   * @param {View} [view]
   * @returns {Part}
   */
  asPart(view) {
    const { name, module, path, listedName, encoding, encodingSource, error, remedy } = this;
    const rowid = this.rowid.name;
    return {
      name, module, path, listedName, encoding, encodingSource, rowid, error, remedy,
      schema: 'exact',
      create: this.exactCreation,
      select: view && `SELECT ${rowid}${fromView(this, view)}`,
      folder: this.source.folder,
      folderOptions: this.source.listingOptions,
      remarks: this.remarks.join('\n'),
    };
  }

  /** @param {Engine} engine */
  async open(engine) {
    if (this.error) return;
    ({ error: this.error, remedy: this.remedy = '' } = await engine.call('Opening', 'rows', this.#creation(this.sqlName)));
    await this.readColumns(engine, `legacy_table_columns(${quotedText(`main.${this.name}`)})`);
  }

  /**
   * While it does not open, the user can make a table of its name, which stays.
   * @param {Engine} engine
   */
  async close(engine) {
    this.columns = [];
    const [{ rows }] = await Promise.all([
      engine.call('Closing', 'rows', `SELECT 1 FROM main.sqlite_schema WHERE name = ${quotedText(this.name)} AND type = 'table' AND rootpage = 0`),
      engine.call('Closing', 'closeResult')]);
    if (rows.length > 0) await engine.call('Closing', 'rows', `DROP TABLE ${this.sqlName}`);
  }

  /**
   * Follows a change of `options`, or of the files beside it.
   * @param {Engine} engine
   */
  async reopen(engine) {
    [this.error, this.remedy, this.isUnreadable, this.lacksMemos] = ['', '', false, false];
    await this.close(engine);
    const { listed, error } = await listTables(engine, this.path, this.options);
    const own = listed.find((each) => each.module_arguments === this.arguments) ?? listed[0];
    if (own) this.#learn(own);
    else this.error = error || 'It is no longer a table.';
    await this.open(engine);
  }

  /** @param {Listed} listed */
  #learn(listed) {
    this.dialect = this.module === 'palmdb' ? `Palm ${listed.dialect}` : listed.dialect;
    this.encoding = listed.encoding;
    this.encodingSource = listed.encoding_source;
    this.records = Number(listed.records);
    this.remarks = listed.remarks ? withoutFolder(listed.remarks).split('\n') : [];
    this.error = withoutFolder(listed.error);
    this.remedy = listed.remedy;
  }
}
