// A table in the list. As it stands, one that the user has made with SQL.
import { fromView, nameList, quotedName, quotedText } from '../sql_text.js';

/** @import { Part } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Column, View } from '../sql_text.js' */

export class Table {
  /** @type {Record<string, string>} What the user has chosen. */
  options = {};
  /** @type {Column[]} None while it is not open. */
  columns = [];
  /** @type {string[]} The options that it takes. */
  optionNames = [];
  /** @type {number | undefined} */
  records;
  encoding = '';
  encodingSource = '';
  error = '';
  remedy = '';
  /** It opens, but some row could not be read. */
  isUnreadable = false;
  hasRowids = false;

  /**
   * @param {Engine} engine
   * @param {Table[]} others Those that are not the user's.
   */
  static async listOwn(engine, others) {
    const { rows } = await engine.call('Opening', 'rows', `SELECT schema, name, type FROM main.pragma_table_list
      WHERE schema IN ('main', 'temp') AND type <> 'shadow' AND name NOT GLOB 'sqlite_*' ORDER BY name`, Infinity);
    const tables = rows.map(([schema, name, type]) => new Table(String(name), String(schema), type === 'view' ? 'view' : 'table'))
      .filter((table) => others.every((other) => other.sqlName !== table.sqlName));
    await Promise.all(tables.map((table) => table.readColumns(engine,
      `SELECT name, '', kind, 0 FROM main.legacy_query_columns(${quotedText(`SELECT * FROM ${table.sqlName}`)})`)));
    return tables;
  }

  /**
   * @param {string} name
   * @param {string} schema
   * @param {string} dialect
   */
  constructor(name, schema, dialect) {
    this.name = name;
    this.schema = schema;
    this.dialect = dialect;
  }

  get sqlName() {
    return `${this.schema}.${quotedName(this.name)}`;
  }

  /** @returns {Column} The rows' numbers, under a name that no column has. */
  get rowid() {
    const name = ['rowid', '_rowid_'].find((each) => this.columns.every((column) => column.name.toLowerCase() !== each));
    return { name: name ?? 'oid', type: 'INTEGER', kind: '', marksDeleted: false };
  }

  /** For FROM: its rows with their numbers. */
  get rowSource() {
    return this.hasRowids ? this.sqlName : `(SELECT row_number() OVER () AS ${this.rowid.name}, * FROM ${this.sqlName})`;
  }

  get isOpen() {
    return this.columns.length > 0;
  }

  get needsPassword() {
    return this.remedy === 'password=';
  }

  /** @param {string} option */
  takes(option) {
    return this.optionNames.includes(option);
  }

  facts() {
    return [`A ${this.dialect} of your own`, 'it lasts until this page is closed'];
  }

  /**
   * @param {View} [view] Without one, all its rows as they are stored.
   * @returns {Part}
   */
  asPart(view) {
    return { name: this.name, schema: this.schema, select: view && `SELECT ${nameList(this.columns)}${fromView(this, view)}` };
  }

  /**
   * @param {Engine} engine
   * @param {string} listing Gives the parts of a Column.
   */
  async readColumns(engine, listing) {
    const { rows, error } = await engine.call('Opening', 'rows', listing, Infinity);
    this.error ||= error;
    this.columns = (this.error ? [] : rows).map(([name, type, kind, marksDeleted]) =>
      ({ name: String(name), type: String(type), kind: String(kind), marksDeleted: Boolean(marksDeleted) }));
  }
}
