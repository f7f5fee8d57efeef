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
  #reader;
  /** @type {{ sql: string, columns: unknown, total: Promise<number | undefined> } | undefined} */
  #present;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#reader = new Reader(engine, '');
  }

  /**
   * Drops a count of other rows than these.
   * @param {Table} table
   * @param {View} view
   */
  turnTo(table, view) {
    if (table.isOpen && this.#present?.sql === countingSql(table, view) && this.#present.columns === table.columns) return;
    this.#present = undefined;
    this.#reader.begin();
  }

  /**
   * @param {Table} table
   * @param {View} view
   * @returns {Promise<number | undefined> | undefined} No promise if it is not tried; no number if it fails.
   */
  count(table, view) {
    const records = [table, ...table.series].reduce((sum, each) => sum + (each.records ?? 0), 0);
    if (!isFiltered(view) && records > MOST_RECORDS_COUNTED_UNASKED) return undefined;
    this.turnTo(table, view);
    const sql = countingSql(table, view);
    this.#present ??= {
      sql,
      columns: table.columns,
      total: unlessStopped(this.#reader.begin()(sql, 1, table)).then((answer) => (answer && !answer.error ? Number(answer.rows[0][0]) : undefined)),
    };
    return this.#present.total;
  }
}
