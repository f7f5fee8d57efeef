// The page's side of the worker, and the bar that shows its work.
import { byId, embedded, part } from '../dom.js';

/** @import { Reply, Start } from '../../names.js' */
/** @import { Jobs } from '../../worker/jobs.js' */

const MILLISECONDS_UNSEEN = 250;

/** What a job is rejected with when its worker is stopped. */
export class Stopped extends Error {}

/**
 * @template Result
 * @param {Promise<Result>} work
 * @returns {Promise<Result | undefined>} Nothing if it was cancelled.
 */
export const unlessStopped = (work) => work.catch((error) => {
  if (!(error instanceof Stopped)) throw error;
  return undefined;
});

export class Engine {
  #module;
  #address;
  /** @type {Start['kept']} */
  #kept = [];
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ label: string, resolve: (result: any) => void, reject: (error: Error) => void }[]} */
  #waiting = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /**
   * Must call `start` or `stop`. A page from file:// shares no memory with its worker, so the only
   * way to cancel a job is to replace the worker.
   * @type {(crash: string) => void}
   */
  onInterrupted = () => this.stop();

  static async load() {
    const script = new Blob([await embedded('worker')], { type: 'text/javascript' });
    return new Engine(await WebAssembly.compile(await embedded('engine')), URL.createObjectURL(script));
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string} address The worker's.
   */
  constructor(module, address) {
    this.#module = module;
    this.#address = address;
    part('cancel').onclick = () => this.onInterrupted('');
    window.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape' && !part('status').hidden && !document.querySelector('dialog[open]')) this.onInterrupted('');
    });
  }

  /** @param {Start['sources']} sources */
  start(sources) {
    this.stop();
    const worker = this.#worker = new Worker(this.#address);
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = ({ message }) => worker === this.#worker && this.#receive({ kind: 'crashed', reason: message });
    worker.postMessage({ module: this.#module, sources, kept: this.#kept });
  }

  /** Call it after any change to the tables, so that it outlasts this worker. */
  async keep() {
    this.#kept = await this.call('Keeping the tables', 'keep');
  }

  /** Ends the worker, and all its tables. */
  forget() {
    this.stop();
    this.#kept = [];
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(new Stopped());
    this.#showWork();
  }

  /**
   * @template {keyof Jobs} Job
   * @param {string} label What the user is waiting for.
   * @param {Job} job
   * @param {Parameters<Jobs[Job]>} values
   * @returns {Promise<ReturnType<Jobs[Job]>>}
   */
  call(label, job, ...values) {
    return new Promise((resolve, reject) => {
      if (!this.#worker) throw new Stopped();
      this.#worker.postMessage({ job, arguments: values });
      if (this.#waiting.push({ label, resolve, reject }) === 1) this.#showWork();
    });
  }

  /** @param {Reply} reply */
  #receive(reply) {
    if (reply.kind === 'progress') {
      byId('progress', HTMLProgressElement).value = reply.share;
      part('status-text').textContent = `${this.#waiting[0]?.label ?? ''}: ${reply.path}`;
    } else if (reply.kind === 'done') {
      this.#waiting.shift()?.resolve(reply.result);
      this.#showWork();
    } else if (this.#waiting.length > 0) {
      this.onInterrupted(reply.reason || 'unknown error');
    }
  }

  // One job often follows another at once, and the bar then stays.
  #showWork() {
    const isBusy = this.#waiting.length > 0;
    part('progress').removeAttribute('value');
    if (isBusy) part('status-text').textContent = this.#waiting[0].label;
    setTimeout(() => {
      const status = part('status');
      document.body.ariaBusy = String(this.#waiting.length > 0);
      if (this.#waiting.length > 0) {
        this.#timer ??= setTimeout(() => { status.hidden = false; }, MILLISECONDS_UNSEEN);
      } else {
        clearTimeout(this.#timer);
        this.#timer = undefined;
        status.hidden = true;
      }
    });
    if (isBusy) document.body.ariaBusy = 'true';
  }
}
