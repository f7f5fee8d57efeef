// What the page can ask of its worker.
import { PAGE_ROWS, withoutFolder } from '../names.js';
import { readsBlob } from './paged_file.js';
import { Connection, SqlError, Statement, lastNotes, noRows, withTexts } from './sqlite.js';

/** @import { Content, Note, Order, Rows } from '../names.js' */
/** @import { Disk } from './disk.js' */

const KEPT = '/tmp/kept';
const KEPT_FILES = [`${KEPT}.main`, `${KEPT}.temp`];

export class Jobs {
  #wasm;
  #disk;
  #kept;
  #connection;
  /** The connection with the rows of the user's last statement, or 0. */
  #store = 0;
  /** @type {string[]} */
  #columns = [];
  #hasExact = false;

  /**
   * @param {Wasm} wasm
   * @param {Disk} disk
   * @param {Content[]} kept
   */
  constructor(wasm, disk, kept) {
    this.#wasm = wasm;
    this.#disk = disk;
    this.#kept = kept;
    this.#connection = this.#connectAsKept();
  }

  /** @param {Blob} blob */
  canRead(blob) {
    return readsBlob(blob);
  }

  /**
   * @param {number} source
   * @param {Map<string, Content>} files All that it has now.
   */
  mount(source, files) {
    this.#disk.mount(source, files);
  }

  /**
   * @param {string} sql
   * @param {number} [most]
   */
  rows(sql, most) {
    return this.#explained(this.#connection.rows(sql, most));
  }

  /**
   * Like `rows`, with a schema `exact` for tables that give their decimals as digits.
   * @param {string} sql
   * @param {number} [most]
   */
  look(sql, most) {
    if (!this.#hasExact) this.rows("ATTACH ':memory:' AS exact");
    this.#hasExact = true;
    return this.rows(sql, most);
  }

  /** Call it after any change to the tables. The next worker and each download start from these. */
  keep() {
    const wasm = this.#wasm;
    const isKept = withTexts(wasm, [KEPT], (path) => wasm._page_keep(this.#connection.address, path));
    const files = KEPT_FILES.map((path) => this.#disk.take(path));
    if (!isKept) throw new Error(lastNotes(wasm)[0].text);
    return (this.#kept = files);
  }

  /**
   * Runs the user's statements, and gives the first rows of the last, or of the one that fails.
   * @param {string} script
   * @param {string[]} guarded The tables that it may neither drop nor alter.
   * @returns {Rows & { errorAt?: number, mayHaveWritten: boolean, last: string }}
   */
  run(script, guarded) {
    this.closeResult();
    for (const table of guarded) withTexts(this.#wasm, [table], this.#wasm._page_guard);
    let last = '';
    let rows = noRows('');
    let mayHaveWritten = false;
    let rest = script;
    let errorAt;
    try {
      for (let next; !rows.error && (next = this.#connection.prepare(rest)); rest = next.rest) {
        next.close();
        mayHaveWritten ||= !next.onlyReads || /legacy_(attach|import)/i.test(next.sql);
        last = next.sql;
        rows = this.#start(next);
      }
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      rows = error.isRefused ? { ...noRows(error.message), remedy: 'mode=rw' } : this.#connection.failure(error.message);
      errorAt = error.offset === undefined ? undefined : script.length - rest.length + error.offset;
    }
    this.#wasm._page_unguard();
    if (this.#connection.isInTransaction) {
      const ending = this.#connection.rows(rows.error ? 'ROLLBACK' : 'COMMIT');
      if (ending.error) [rows] = [ending, this.#connection.rows('ROLLBACK')];
    }
    return { ...this.#explained(rows), errorAt, mayHaveWritten, last };
  }

  /**
   * The names of the tables and views that a statement reads. It is not run.
   * @param {string} sql
   */
  tablesRead(sql) {
    const wasm = this.#wasm;
    const isKnown = withTexts(wasm, [sql], (text) => wasm._page_tables_read(this.#connection.address, text));
    return isKnown ? lastNotes(wasm).map((note) => note.table) : [];
  }

  /**
   * More rows of what `run` ran.
   * @param {number} passed How many come before them.
   */
  more(passed) {
    return this.#explained(this.#store ? this.#storedRows(passed) : noRows('Run the query again to see more of its rows.'));
  }

  /** SQLite drops no table while a statement is open. */
  closeResult() {
    this.#wasm._page_close_result();
    this.#store = 0;
  }

  /**
   * A table that cannot be read is noted and left out.
   * @param {Order} order
   * @returns {{ file?: Content, report?: Content, notes: Note[] }} No file if there is nothing to save.
   */
  save(order) {
    const wasm = this.#wasm;
    const copy = order.parts && this.#connectAsKept();
    const isWhole = withTexts(wasm, [JSON.stringify(order)], (text) => wasm._page_save(copy?.address ?? 0, text));
    const notes = lastNotes(wasm);
    copy?.close();
    const [file, report] = ['/tmp/download', '/tmp/report'].map((path) => this.#disk.take(path));
    const lost = this.#disk.takeLost();
    return {
      ...(isWhole ? { file, report } : {}),
      notes: lost ? [{ isError: true, table: '', text: lost, flags: '', remedy: '', errorKind: '' }, ...notes] : notes,
    };
  }

  #connectAsKept() {
    this.#kept.forEach((content, index) => this.#disk.put(KEPT_FILES[index], content));
    try {
      return new Connection(this.#wasm, this.#kept.length > 0 ? KEPT : '');
    } finally {
      KEPT_FILES.forEach((path) => this.#disk.remove(path));
    }
  }

  /** @param {Statement} statement */
  #start({ sql, columns }) {
    const wasm = this.#wasm;
    this.#columns = columns;
    this.#store = withTexts(wasm, [sql], (text) => wasm._page_run(this.#connection.address, text));
    return this.#store ? this.#storedRows(0) : this.#connection.failure(lastNotes(wasm)[0].text);
  }

  /**
   * @param {number} passed
   * @returns {Rows}
   */
  #storedRows(passed) {
    const wasm = this.#wasm;
    const error = wasm._page_fetch(passed + PAGE_ROWS + 1) ? '' : lastNotes(wasm)[0].text;
    const statement = /** @type {Statement} */ (Statement.prepare(wasm, this.#store, `SELECT * FROM result WHERE rowid > ${passed}`));
    const stored = statement.firstRows(PAGE_ROWS);
    statement.close();
    const { rows, hasMore } = stored;
    return { ...(error && !hasMore ? this.#connection.failure(withoutFolder(error)) : stored), rows, hasMore, columns: this.#columns };
  }

  /**
   * @param {Rows} rows
   * @returns {Rows}
   */
  #explained(rows) {
    const lost = this.#disk.takeLost();
    return lost ? { ...rows, lost, error: rows.error && lost, remedy: '' } : rows;
  }
}
