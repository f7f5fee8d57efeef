// The worker that opens the tables, runs the user's SQL, checks and downloads.
import { embedded } from '../dom.js';
import { notify } from '../notices.js';
import { Thread } from './thread.js';

/** @import { Start } from '../../names.js' */

/** @param {string} crash */
export const tellOfCrash = (crash) => crash && notify({ isError: true, text: `The work stopped: ${crash}. Your files are as they were.` });

export class Engine extends Thread {
  #module;
  #address;
  /** @type {Set<Thread>} */
  #launched = new Set();
  /** @type {Start['kept']} The tables as they were last kept. Each change makes it another array. */
  kept = [];
  /** @type {() => Start['sources']} */
  sources = () => new Map();

  static async load() {
    const script = new Blob([await embedded('worker')], { type: 'text/javascript' });
    return new Engine(await WebAssembly.compile(await embedded('engine')), URL.createObjectURL(script));
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string} address The worker's.
   */
  constructor(module, address) {
    super();
    this.#module = module;
    this.#address = address;
  }

  /**
   * Gives it a new worker, with the tables as they were last kept.
   * @param {Thread} thread
   */
  start(thread = this) {
    this.#launched.add(thread);
    thread.launch(this.#address, { module: this.#module, sources: this.sources(), kept: this.kept });
  }

  /** Call it after any change to the tables, so that it outlasts this worker. */
  async keep() {
    this.kept = await this.call('Keeping the tables', 'keep');
  }

  /** Ends every worker, and all tables. */
  forget() {
    for (const thread of this.#launched) thread.stop();
    this.kept = [];
  }
}
