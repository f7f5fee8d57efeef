// Counts the rows of a view in a worker of its own, while its pages are read.
import { Reader } from '../engine/reader.js';
import { unlessStopped } from '../engine/thread.js';
import { isFiltered } from '../files/view.js';
import { countingSql } from './pages.js';

/** @import { Engine } from '../engine/engine.js' */
/** @import { Table } from '../files/table.js' */
/** @import { View } from '../files/view.js' */

// A mere look at a larger file must not read all of it.
const MOST_RECORDS_COUNTED_UNASKED = 200_000;

export class Counter {
  #engine;
  #reader;
  /** @type {{ sql: string, kept: unknown, total: Promise<number | undefined> } | undefined} */
  #present;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
    this.#reader = new Reader(engine, '');
  }

  /**
   * Drops a count of other rows than these.
   * @param {Table} table
   * @param {View} view
   */
  turnTo(table, view) {
    if (table.isOpen && this.#present?.sql === countingSql(table, view) && this.#present.kept === this.#engine.kept) return;
    this.#present = undefined;
    this.#reader.begin();
  }

  /**
   * @param {Table} table
   * @param {View} view
   * @returns {Promise<number | undefined> | undefined} Nothing if it is not tried, and then nothing if it fails.
   */
  count(table, view) {
    if (!isFiltered(view) && Math.max(table.records ?? 0, ...table.series.map(({ records = 0 }) => records * table.series.length)) > MOST_RECORDS_COUNTED_UNASKED) return undefined;
    this.turnTo(table, view);
    const sql = countingSql(table, view);
    this.#present ??= {
      sql,
      kept: this.#engine.kept,
      total: unlessStopped(this.#reader.begin()(sql, 1, true)).then((answer) => (answer && !answer.error ? Number(answer.rows[0][0]) : undefined)),
    };
    return this.#present.total;
  }
}
