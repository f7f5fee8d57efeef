// SQLite's C functions as two small classes.
import { PAGE_ROWS, withoutFolder } from '../names.js';

/** @import { Note, Rows, Value } from '../names.js' */

const [OK, NOT_ALLOWED, ROW, DONE] = [0, 23, 100, 101];
const [INTEGER, REAL, TEXT, BLOB] = [1, 2, 3, 4];
// A page of large memos or pictures ends early.
const MOST_PAGE_BYTES = 32 << 20;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export class SqlError extends Error {
  /** @type {number | undefined} Where in the text it lies. */
  offset;
  /** It would drop or alter a table that is guarded. */
  isRefused = false;
}

/**
 * @param {Wasm} wasm
 * @param {number} address
 */
const textAt = (wasm, address) =>
  decoder.decode(wasm.HEAPU8.subarray(address, wasm.HEAPU8.indexOf(0, address)));

/**
 * Calls `use` with the addresses of the texts as C strings.
 * @template Result
 * @param {Wasm} wasm
 * @param {string[]} texts
 * @param {(...addresses: number[]) => Result} use
 */
export function withTexts(wasm, texts, use) {
  const addresses = texts.map((text) => {
    const bytes = new TextEncoder().encode(`${text}\0`);
    const address = wasm._malloc(bytes.length);
    if (address === 0) throw new RangeError('out of memory');
    wasm.HEAPU8.set(bytes, address);
    return address;
  });
  try {
    return use(...addresses);
  } finally {
    addresses.forEach(wasm._free);
  }
}

/**
 * @param {Wasm} wasm
 * @returns {Note[]} Those of the last call to bridge.cpp.
 */
export const lastNotes = (wasm) => JSON.parse(textAt(wasm, wasm._page_notes()))
  .map((/** @type {Note} */ note) => ({ ...note, text: withoutFolder(note.text) }));

/**
 * @param {Wasm} wasm
 * @param {number} db
 */
const lastError = (wasm, db) => withoutFolder(textAt(wasm, wasm._sqlite3_errmsg(db)));

/**
 * @param {string} error
 * @returns {Rows}
 */
export const noRows = (error) => ({ columns: [], rows: [], hasMore: false, error });

export class Connection {
  #wasm;
  #db;

  /**
   * @param {Wasm} wasm
   * @param {string} kept The files with its tables, or empty.
   */
  constructor(wasm, kept) {
    this.#wasm = wasm;
    this.address = withTexts(wasm, [kept], wasm._page_connect);
    if (this.address === 0) throw new Error(lastNotes(wasm)[0].text);
    this.#db = wasm._page_handle(this.address);
  }

  close() {
    this.#wasm._page_disconnect(this.address);
  }

  get isInTransaction() {
    return this.#wasm._sqlite3_get_autocommit(this.#db) === 0;
  }

  /**
   * With its remedy, if the error is the extension's last.
   * @param {string} error
   * @returns {Rows}
   */
  failure(error) {
    const [[json] = []] = this.#plainRows('SELECT legacy_last_error()', 1).rows;
    const last = JSON.parse(String(json ?? null));
    if (last === null || withoutFolder(last.text) !== error) return noRows(error);
    // Salvage would get past a missing memo file too, but without the memos.
    const lacksMemos = last.kind === 'missing' && last.column;
    return { ...noRows(error), remedy: last.kind === 'read_only' ? 'mode=rw' : lacksMemos ? 'memo=' : last.remedy ?? '' };
  }

  /** @param {string} sql */
  prepare(sql) {
    return Statement.prepare(this.#wasm, this.#db, sql);
  }

  /**
   * @param {string} sql One statement.
   * @returns {Rows}
   */
  rows(sql, most = PAGE_ROWS) {
    const rows = this.#plainRows(sql, most);
    return rows.error ? { ...rows, remedy: this.failure(rows.error).remedy } : rows;
  }

  /**
   * @param {string} sql
   * @param {number} most
   */
  #plainRows(sql, most) {
    let statement = null;
    try {
      statement = this.prepare(sql);
      return statement?.firstRows(most) ?? noRows('');
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      return noRows(error.message);
    } finally {
      statement?.close();
    }
  }
}

export class Statement {
  #wasm;
  #db;
  #address;

  /**
   * The first statement of `sql`, or null if it has only comments.
   * @param {Wasm} wasm
   * @param {number} db
   * @param {string} sql
   */
  static prepare(wasm, db, sql) {
    return withTexts(wasm, [sql, 'results'], (text, results) => {
      const textUpTo = (/** @type {number} */ end) => decoder.decode(wasm.HEAPU8.subarray(text, end));
      const code = wasm._sqlite3_prepare_v2(db, text, -1, results, results + 4);
      if (code !== OK) {
        const bytes = wasm._sqlite3_error_offset(db);
        throw Object.assign(new SqlError(lastError(wasm, db)),
          { offset: bytes < 0 ? undefined : textUpTo(text + bytes).length, isRefused: code === NOT_ALLOWED });
      }
      const [address, rest] = wasm.HEAPU32.subarray(results / 4, results / 4 + 2);
      return address === 0 ? null : new Statement(wasm, db, address, textUpTo(rest), textAt(wasm, rest));
    });
  }

  /**
   * @param {Wasm} wasm
   * @param {number} db
   * @param {number} address
   * @param {string} sql
   * @param {string} rest What follows it.
   */
  constructor(wasm, db, address, sql, rest) {
    this.#wasm = wasm;
    this.#db = db;
    this.#address = address;
    this.sql = sql;
    this.rest = rest;
    this.onlyReads = wasm._sqlite3_stmt_readonly(address) !== 0;
    this.columns = Array.from({ length: wasm._sqlite3_column_count(address) },
      (_, column) => textAt(wasm, wasm._sqlite3_column_name(address, column)));
  }

  close() {
    this.#wasm._sqlite3_finalize(this.#address);
  }

  /**
   * @param {number} most
   * @returns {Rows}
   */
  firstRows(most) {
    const { columns } = this;
    const rows = [];
    let code;
    for (let bytes = 0; (code = this.#wasm._sqlite3_step(this.#address)) === ROW && rows.length < most && bytes < MOST_PAGE_BYTES;) {
      const row = columns.map((_, column) => this.#value(column));
      for (const value of row) bytes += typeof value === 'string' || value instanceof Uint8Array ? value.length : 0;
      rows.push(row);
    }
    const hasMore = code === ROW;
    return { columns, rows, hasMore, error: hasMore || code === DONE ? '' : lastError(this.#wasm, this.#db) };
  }

  /**
   * @param {number} column
   * @returns {Value}
   */
  #value(column) {
    const wasm = this.#wasm;
    const type = wasm._sqlite3_column_type(this.#address, column);
    if (type === INTEGER) return wasm._sqlite3_column_int64(this.#address, column);
    if (type === REAL) return wasm._sqlite3_column_double(this.#address, column);
    if (type !== TEXT && type !== BLOB) return null;
    const start = wasm._sqlite3_column_blob(this.#address, column);
    const end = start + wasm._sqlite3_column_bytes(this.#address, column);
    return type === TEXT ? decoder.decode(wasm.HEAPU8.subarray(start, end)) : wasm.HEAPU8.slice(start, end);
  }
}
