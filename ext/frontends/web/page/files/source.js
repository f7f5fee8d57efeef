// What came in one drop: its files, in a folder of their own, and their tables.
import { folderOf, withoutFolder } from '../../names.js';
import { reworded } from '../remedies.js';
import { optionList, quotedText } from '../sql_text.js';
import { FileTable, byNames, listTables } from './file_table.js';

/** @import { Content } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Listed } from './file_table.js' */

/** @typedef {{ path: string, role: string, table: string, message: string, warning: string }} Account A row of legacy_files. */

/** @typedef {{ rows: Listed[], error: string }} Listing */

/** @param {string} path */
export const fileNameOf = (path) => path.slice(path.lastIndexOf('/') + 1);

/** @param {string} path */
export const stemOf = (path) => fileNameOf(path).replace(/\.[^.]*$/, '').toLowerCase();

export class Source {
  /** @type {FileTable[]} */
  tables = [];
  /** @type {Listed[]} */
  listed = [];
  /** @type {Account[]} */
  account = [];
  error = '';
  /** @type {Map<string, Promise<Listing>>} By their SQL. */
  #listings = new Map();

  /**
   * @param {number} id
   * @param {Map<string, Content>} files
   */
  constructor(id, files) {
    this.id = id;
    this.files = files;
    const tops = [...new Set(Array.from(files.keys(), (path) => path.slice(0, path.indexOf('/') + 1) || path))];
    // A folder that is all there is gives the same names as it does to the command.
    this.folder = folderOf(id) + (tops.length === 1 && tops[0].endsWith('/') ? tops[0] : '');
    this.label = tops[0].replace(/\/$/, '') + (tops.length > 1 ? ` and ${tops.length - 1} more` : '');
  }

  /** Those under which its folder lists all the tables that are open. */
  get options() {
    const chosen = (/** @type {string} */ name) => this.tables.find((table) => table.options[name])?.options[name] ?? '';
    const needsSalvage = chosen('salvage') || chosen('memo');
    return { recursive: 'yes', password: chosen('password'), encoding: chosen('encoding'), salvage: needsSalvage && 'yes' };
  }

  /** Each file that looks like data and gives no table. */
  get warnings() {
    return [this.error, ...this.account.map((file) => file.warning)].filter(Boolean);
  }

  /** Each file that is no part of a table. */
  get unread() {
    return this.account.filter(({ role, warning }) => warning || role === 'other' || role === 'unsupported')
      .map(({ path, warning, message }) => warning || `${withoutFolder(path)}: ${message || 'it is no table'}`);
  }

  /** For a listing of its folder, such as legacy_indexes. */
  get listingArguments() {
    return `${quotedText(this.folder)}, ${quotedText(this.listingOptions)}`;
  }

  get listingOptions() {
    return optionList({ ...this.options, numbers: 'text' }).join(', ');
  }

  /**
   * It is asked once, until `forgetListings`.
   * @param {Engine} engine
   * @param {string} sql
   */
  listing(engine, sql) {
    const known = this.#listings.get(sql) ?? engine.call('Reading the structure', 'rows', sql, Infinity).then(
      (answer) => ({ rows: byNames(answer), error: answer.error }),
      (error) => {
        this.#listings.delete(sql);
        throw error;
      });
    this.#listings.set(sql, known);
    return known;
  }

  forgetListings() {
    this.#listings.clear();
  }

  /**
   * Follows a change of `files`.
   * @param {Engine} engine
   */
  async list(engine) {
    this.forgetListings();
    await engine.call('Opening', 'mount', this.id, this.files);
    if (this.files.size === 0) return;
    ({ listed: this.listed, error: this.error } = await listTables(engine, this.folder, { recursive: 'yes' }));
    const { rows } = await engine.call('Opening', 'rows', `SELECT path, role, table_name, message, warning
      FROM main.legacy_files(${quotedText(this.folder)}, 'recursive=yes')`, Infinity);
    for (const table of this.tables) {
      const listed = this.#listingOf(table);
      if (listed) [table.listedName, table.arguments] = [listed.name, listed.module_arguments];
    }
    const memos = this.tables.map((table) => table.options.memo);
    this.account = rows.filter(([path]) => !memos.includes(String(path))).map((row) => {
      const [path, role, table, message, warning] = row.map((value) => String(value ?? ''));
      return { path, role, table, message: reworded(withoutFolder(message)), warning: reworded(withoutFolder(warning)) };
    });
  }

  /**
   * Opens the listed tables that are not yet among `tables`.
   * @param {Engine} engine
   * @param {string[]} names Those in use. A table that does not open has one too, which SQLite does not know.
   */
  async openNew(engine, names) {
    const taken = new Set(names.map((name) => name.toLowerCase()));
    const known = new Set(this.tables.map((table) => this.#listingOf(table)));
    const tables = this.listed.filter((each) => !known.has(each)).map((listed) => {
      let name = listed.attach_name;
      for (let number = 2; taken.has(name.toLowerCase()); ++number) name = `${listed.name}_${number}`;
      taken.add(name.toLowerCase());
      return new FileTable(this, name, listed);
    });
    await Promise.all(tables.map((table) => table.open(engine)));
    this.tables.push(...tables);
    return tables;
  }

  /**
   * A container that comes later changes the arguments.
   * @param {FileTable} table
   */
  #listingOf(table) {
    const inFile = this.listed.filter((each) => each.path === table.path);
    return inFile.length === 1 ? inFile[0] : inFile.find((each) => each.name === table.listedName);
  }

  /** @param {Engine} engine */
  async close(engine) {
    await Promise.all(this.tables.map((table) => table.close(engine)));
    await engine.call('Closing', 'mount', this.id, new Map());
  }
}
