// A worker that only looks at the tables, so it can be dropped at any time, and holds up nothing else.
import { tellOfCrash } from './engine.js';
import { showWork } from './status.js';
import { Stopped, Thread } from './thread.js';

/** @import { Rows } from '../../names.js' */
/** @import { Table } from '../files/table.js' */
/** @import { Engine } from './engine.js' */

/**
 * @callback Ask
 * @param {string} sql
 * @param {number} [most]
 * @param {Table} [subject] With it, the answer is remembered until that table is opened again.
 * @returns {Promise<Rows>}
 */

// A new worker must read the files' headers again, so a job that is nearly done may end.
const MILLISECONDS_OF_GRACE = 150;
const MOST_REMEMBERED_OF_A_TABLE = 20;

export class Reader {
  #engine;
  #label;
  #thread = new Thread();
  #turn = 0;
  /** @type {unknown} The engine's, when the worker was started. */
  #kept;
  /** @type {WeakMap<object, Map<string, Rows>>} By a table's `columns`, which each opening makes anew. */
  #remembered = new WeakMap();
  /** @type {Promise<unknown>} */
  #lastJob = Promise.resolve();

  /**
   * @param {Engine} engine
   * @param {string} label What the user is waiting for; empty for work in the background.
   */
  constructor(engine, label) {
    this.#engine = engine;
    this.#label = label;
    this.#thread.onInterrupted = (crash) => {
      tellOfCrash(crash);
      this.#thread.stop();
    };
  }

  /**
   * Drops what was asked before, which is rejected as Stopped.
   * @returns {Ask}
   */
  begin() {
    const turn = ++this.#turn;
    const requireTurn = () => {
      if (turn !== this.#turn) throw new Stopped();
    };
    const freed = this.#free(turn);
    return async (sql, most, subject) => {
      await freed;
      requireTurn();
      const known = (subject && this.#remembered.get(subject.columns)) ?? new Map();
      if (subject) this.#remembered.set(subject.columns, known);
      const rows = known.get(sql) ?? await this.#read(sql, most);
      if (!rows.error) known.set(sql, rows);
      if (known.size > MOST_REMEMBERED_OF_A_TABLE) known.delete([...known.keys()][0]);
      requireTurn();
      return rows;
    };
  }

  /** @param {number} turn */
  async #free(turn) {
    if (!this.#thread.isBusy) return;
    const wait = {};
    if (this.#label) showWork(wait, { label: this.#label, cancel() {} });
    await Promise.race([this.#lastJob, new Promise((resolve) => { setTimeout(resolve, MILLISECONDS_OF_GRACE); })]).catch(() => {});
    if (turn === this.#turn && this.#thread.isBusy) this.#thread.stop();
    showWork(wait, undefined);
  }

  /**
   * @param {string} sql
   * @param {number | undefined} most
   */
  #read(sql, most) {
    if (!this.#thread.isRunning || this.#kept !== this.#engine.kept) this.#engine.start(this.#thread);
    this.#kept = this.#engine.kept;
    return (this.#lastJob = this.#thread.call(this.#label, 'look', sql, most));
  }
}
