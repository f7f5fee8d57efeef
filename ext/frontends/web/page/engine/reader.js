// A worker that only looks at the tables, so it can be dropped at any time, and holds up nothing else.
import { tellOfCrash } from './engine.js';
import { showWork } from './status.js';
import { Stopped, Thread } from './thread.js';

/** @import { Rows } from '../../names.js' */
/** @import { Engine } from './engine.js' */

/** @typedef {(sql: string, most?: number, remembers?: boolean) => Promise<Rows>} Ask An answer that is remembered lasts until the tables change. */

// A new worker must read the files' headers again, so a job that is nearly done may end.
const MILLISECONDS_OF_GRACE = 150;
const MOST_REMEMBERED = 100;

export class Reader {
  #engine;
  #label;
  #thread = new Thread();
  #turn = 0;
  /** @type {unknown} The engine's, when the worker was started. */
  #kept;
  /** @type {Map<string, Rows>} */
  #remembered = new Map();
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
    return async (sql, most, remembers = false) => {
      await freed;
      requireTurn();
      const rows = this.#recall(sql) ?? await this.#read(sql, most, remembers);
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

  /** @param {string} sql */
  #recall(sql) {
    if (this.#kept !== this.#engine.kept) {
      this.#kept = this.#engine.kept;
      this.#remembered = new Map();
      this.#thread.stop();
    }
    return this.#remembered.get(sql);
  }

  /**
   * @param {string} sql
   * @param {number | undefined} most
   * @param {boolean} remembers
   */
  async #read(sql, most, remembers) {
    if (!this.#thread.isRunning) this.#engine.start(this.#thread);
    const remembered = this.#remembered;
    const rows = await (this.#lastJob = this.#thread.call(this.#label, 'look', sql, most));
    if (remembers && !rows.error) remembered.set(sql, rows);
    if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
    return rows;
  }
}
