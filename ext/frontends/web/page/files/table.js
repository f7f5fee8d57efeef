// A table in the list. As it stands, one that the user has made with SQL.
import { nameList, quotedName, quotedText } from '../sql_text.js';
import { fromView } from './view.js';

/** @import { Part } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Column } from '../sql_text.js' */
/** @import { View } from './view.js' */

/**
 * @param {Engine} engine
 * @param {string} listing A call of legacy_table_columns or legacy_query_columns.
 * @returns {Promise<{ columns: Column[], error: string }>}
 */
export async function listColumns(engine, listing) {
  const { rows, error } = await engine.call('Opening', 'rows', `SELECT name, kind, width, decimals, marks_deleted FROM main.${listing}`, Infinity);
  const columns = rows.map(([name, kind, width, decimals, marksDeleted]) => ({
    name: String(name), kind: String(kind), width: Number(width), decimals: Number(decimals), marksDeleted: Boolean(marksDeleted), isComputed: kind === 'any',
  }));
  return { columns, error };
}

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
  isOwn = true;
  /** @type {string[]} What its rows leave out or take in. */
  remarks = [];
  /** @type {Table[]} Those that it unites, if the page has made it of a series. */
  series = [];
  /** The SQL that has made it. */
  definition = '';

  /**
   * @param {Engine} engine
   * @param {Table[]} others Those that are not the user's.
   */
  static async listOwn(engine, others) {
    const { rows } = await engine.call('Opening', 'rows', `SELECT schema, name, listed.type, sql FROM main.pragma_table_list AS listed
      JOIN (SELECT 'main' AS schema, * FROM main.sqlite_schema UNION ALL SELECT 'temp', * FROM temp.sqlite_schema) AS stored USING (schema, name)
      WHERE listed.type <> 'shadow' AND stored.type <> 'trigger' AND name NOT GLOB 'sqlite_*' ORDER BY name`, Infinity);
    const tables = rows.map(([schema, name, type, sql]) =>
      Object.assign(new Table(String(name), String(schema), type === 'view' ? 'view' : 'table'), { definition: String(sql) }))
      .filter((table) => others.every((other) => other.sqlName !== table.sqlName));
    await Promise.all(tables.map((table) => table.readColumns(engine,
      `legacy_query_columns(${quotedText(`SELECT * FROM ${table.sqlName}`)})`)));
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
    return { name: name ?? 'oid', kind: 'integer' };
  }

  /** For FROM: its rows with their numbers. */
  get rowSource() {
    return this.isOwn ? `(SELECT row_number() OVER () AS ${this.rowid.name}, * FROM ${this.sqlName})` : this.sqlName;
  }

  /** As the grid shows them. */
  get numberedColumns() {
    return [this.rowid, ...this.columns];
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
    return [`A ${this.dialect} of your own`, 'it lasts until this page is closed', ...this.remarks];
  }

  /**
   * @param {View} [view] Without one, all its rows as they are stored.
   * @returns {Part}
   */
  asPart(view) {
    const { name, schema, remarks } = this;
    return { name, schema, remarks: remarks.join('\n'), select: view && `SELECT ${nameList(this.columns)}${fromView(this, view)}` };
  }

  /**
   * @param {Engine} engine
   * @param {string} listing As for `listColumns`.
   */
  async readColumns(engine, listing) {
    const { columns, error } = await listColumns(engine, listing);
    this.error ||= error;
    this.columns = this.error ? [] : columns;
  }
}
