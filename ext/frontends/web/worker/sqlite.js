// SQLite's C functions as two small classes.
import { PAGE_ROWS, withoutFolder } from '../names.js';

/** @import { Advice, Rows, Value } from '../names.js' */

const [OK, ROW, DONE] = [0, 100, 101];
const [INTEGER, REAL, TEXT, BLOB] = [1, 2, 3, 4];
// A page of large memos or pictures ends early.
const MOST_PAGE_BYTES = 32 << 20;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export class SqlError extends Error {}

/**
 * @param {Wasm} wasm
 * @param {number} address
 */
export const textAt = (wasm, address) =>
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

export class Connection {
  /** @param {Wasm} wasm */
  constructor(wasm) {
    this.wasm = wasm;
    this.address = wasm._page_connect();
    if (this.address === 0) throw new RangeError('out of memory');
    this.db = wasm._page_handle(this.address);
  }

  close() {
    this.wasm._page_disconnect(this.address);
  }

  lastError() {
    return withoutFolder(textAt(this.wasm, this.wasm._sqlite3_errmsg(this.db)));
  }

  /**
   * Nothing unless the error is the extension's last, and an option gets past it.
   * @param {string} error
   * @returns {Advice | undefined}
   */
  adviceOn(error) {
    const [[json] = []] = this.rows('SELECT legacy_last_error()').rows;
    const last = JSON.parse(String(json ?? null));
    return last?.remedy && withoutFolder(last.text) === error
      ? { cause: withoutFolder(last.message), remedy: last.remedy }
      : undefined;
  }

  /**
   * The first statement of `sql`, or null if it has only comments.
   * @param {string} sql
   */
  prepare(sql) {
    const { wasm } = this;
    return withTexts(wasm, [sql, 'results'], (text, results) => {
      if (wasm._sqlite3_prepare_v2(this.db, text, -1, results, results + 4) !== OK) {
        throw new SqlError(this.lastError());
      }
      const [address, rest] = wasm.HEAPU32.subarray(results / 4, results / 4 + 2);
      return address === 0
        ? null
        : new Statement(this, address, decoder.decode(wasm.HEAPU8.subarray(text, rest)), textAt(wasm, rest));
    });
  }

  /**
   * @param {string} sql One statement.
   * @param {number} [most]
   * @returns {Rows}
   */
  rows(sql, most) {
    let statement = null;
    try {
      statement = this.prepare(sql);
      return statement?.nextRows(most) ?? noRows('');
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      return noRows(error.message);
    } finally {
      statement?.close();
    }
  }
}

/**
 * @param {string} error
 * @returns {Rows}
 */
export const noRows = (error) => ({ columns: [], rows: [], hasMore: false, error });

export class Statement {
  #connection;
  #wasm;
  #address;
  /** @type {number | undefined} What the last step gave. A row is there until the next. */
  #code;

  /**
   * @param {Connection} connection
   * @param {number} address
   * @param {string} sql
   * @param {string} rest What follows it.
   */
  constructor(connection, address, sql, rest) {
    this.#connection = connection;
    this.#wasm = connection.wasm;
    this.#address = address;
    this.sql = sql;
    this.rest = rest;
    this.onlyReads = this.#wasm._sqlite3_stmt_readonly(address) !== 0;
  }

  close() {
    this.#wasm._sqlite3_finalize(this.#address);
  }

  /** @returns {Rows} */
  nextRows(most = PAGE_ROWS) {
    const wasm = this.#wasm;
    this.#code ??= wasm._sqlite3_step(this.#address);
    const columns = Array.from({ length: wasm._sqlite3_column_count(this.#address) },
      (_, column) => textAt(wasm, wasm._sqlite3_column_name(this.#address, column)));
    const rows = [];
    for (let bytes = 0; this.#code === ROW && rows.length < most && bytes < MOST_PAGE_BYTES;) {
      const row = columns.map((_, column) => this.#value(column));
      for (const value of row) bytes += typeof value === 'string' || value instanceof Uint8Array ? value.length : 0;
      rows.push(row);
      this.#code = wasm._sqlite3_step(this.#address);
    }
    const hasMore = this.#code === ROW;
    return { columns, rows, hasMore, error: hasMore || this.#code === DONE ? '' : this.#connection.lastError() };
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
