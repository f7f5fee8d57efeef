// What the page can ask of its worker.
import { withoutFolder } from '../names.js';
import { Connection, SqlError, noRows, textAt, withTexts } from './sqlite.js';

/** @import { Format, Note, Part, Rows } from '../names.js' */
/** @import { Disk } from './disk.js' */
/** @import { Statement } from './sqlite.js' */

const DOWNLOAD_PATH = '/tmp/download';

export class Jobs {
  #wasm;
  #disk;
  #connection;
  /** @type {Statement | null} The user's, while it has more rows. */
  #result = null;

  /**
   * @param {Wasm} wasm
   * @param {Disk} disk
   */
  constructor(wasm, disk) {
    this.#wasm = wasm;
    this.#disk = disk;
    this.#connection = new Connection(wasm);
  }

  /**
   * @param {string} sql
   * @param {number} [most]
   */
  rows(sql, most) {
    return this.#explained(this.#connection.rows(sql, most));
  }

  /**
   * Runs the user's statements, and gives the first rows of the last, or of the one that fails.
   * @param {string} script
   * @returns {Rows & { select: string, mayHaveWritten: boolean }} `select` is empty unless running
   *   it again is harmless.
   */
  run(script) {
    this.closeResult();
    let rows = noRows('');
    let mayHaveWritten = false;
    try {
      for (let next; !rows.error && (next = this.#connection.prepare(this.#result?.rest ?? script));) {
        this.closeResult();
        this.#result = next;
        mayHaveWritten ||= !next.onlyReads || /legacy_(attach|import)/i.test(next.sql);
        rows = next.nextRows();
      }
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      rows = noRows(error.message);
    }
    const select = !rows.error && rows.columns.length > 0 && this.#result?.onlyReads ? this.#result.sql : '';
    if (!rows.hasMore) this.closeResult();
    return { ...this.#explained(rows), select, mayHaveWritten };
  }

  /** The next rows of what `run` ran. */
  more() {
    return this.#explained(this.#result?.nextRows() ?? noRows('Run the query again to see more of its rows.'));
  }

  /** SQLite drops no table while a statement is open. */
  closeResult() {
    this.#result?.close();
    this.#result = null;
  }

  /**
   * A table that cannot be read is noted and left out.
   * @param {Format} format
   * @param {Part[]} parts
   * @returns {{ blob?: Blob, notes: Note[] }} No blob if there is nothing to save.
   */
  save(format, parts) {
    const wasm = this.#wasm;
    const own = new Connection(wasm);
    /** @type {Note[]} */
    const notes = [];
    let added = 0;
    const isBegun = withTexts(wasm, [format.replace('escaped ', ''), DOWNLOAD_PATH],
      (output, path) => wasm._page_begin_file(output, path, Number(format === 'escaped csv'))) !== 0;
    for (const { name, select, create } of isBegun ? parts : []) {
      const { error } = create ? own.rows(create) : noRows('');
      const { address } = create ? own : this.#connection;
      if (error) {
        notes.push({ isError: true, text: `${name}: ${error}` });
      } else {
        added += withTexts(wasm, [name, select], (...texts) => wasm._page_add_table(address, texts[0], texts[1]));
      }
    }
    const isWhole = wasm._page_end_file() !== 0 && added > 0;
    own.close();
    for (let index = 0, note; (note = wasm._page_note(index)) !== 0; ++index) {
      const text = textAt(wasm, note);
      const [kind] = text.split(':', 1);
      notes.push({ isError: kind === 'error', isChoice: kind === 'choice', text: withoutFolder(text.slice(kind.length + 1)) });
    }
    const blob = isBegun ? this.#disk.take(DOWNLOAD_PATH) : undefined;
    return { blob: isWhole ? blob : undefined, notes };
  }

  /** @param {Rows} rows */
  #explained(rows) {
    if (rows.error && this.#disk.hasFailed) {
      rows.error += '. A file has changed or moved since it was opened; add it again.';
    }
    const advice = rows.error && !this.#disk.hasFailed ? this.#connection.adviceOn(rows.error) : undefined;
    this.#disk.hasFailed = false;
    return { ...rows, advice };
  }
}
