// All that is open: the sources with their tables, and the user's own tables.
import { Source } from './source.js';
import { homesFor, moveHome } from './strays.js';
import { Table } from './table.js';

/** @import { Content } from '../../names.js' */
/** @import { Chosen } from './choosing.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { FileTable } from './file_table.js' */

export class Workspace {
  #engine;
  #lastId = 0;
  /** @type {Source[]} */
  sources = [];
  /** @type {Table[]} */
  own = [];

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  get fileTables() {
    return this.sources.flatMap((source) => source.tables);
  }

  /** @returns {Table[]} */
  get tables() {
    return [...this.fileTables, ...this.own];
  }

  get names() {
    return this.tables.map((table) => table.name);
  }

  /** With the tables as they were last kept. */
  restart() {
    this.#engine.start(new Map(this.sources.map(({ id, files }) => [id, files])));
  }

  closeAll() {
    this.#engine.forget();
    [this.sources, this.own] = [[], []];
  }

  /**
   * @param {Chosen} chosen
   * @returns {Promise<{ source: Source, homes: Map<string, FileTable[]> }>} A stray file with one home has gone there.
   */
  async add(chosen) {
    const engine = this.#engine;
    if (this.sources.length === 0) this.restart();
    const source = new Source(++this.#lastId, await this.#readable(chosen));
    const label = source.label;
    for (let number = 2; this.sources.some((each) => each.label === source.label); ++number) source.label = `${label} (${number})`;
    await source.list(engine);
    const homes = homesFor(source, this.fileTables);
    await this.#move(source, [...homes].flatMap(([name, tables]) => (tables.length === 1 ? [[name, tables[0]]] : [])));
    if (source.files.size > 0) await source.openNew(engine, this.names);
    await engine.keep();
    if (source.files.size > 0) this.sources.push(source);
    return { source, homes };
  }

  /**
   * For a stray file with several homes, once the user has said which.
   * @param {Source} drop
   * @param {string[]} names
   * @param {FileTable} home
   */
  async settle(drop, names, home) {
    await this.#move(drop, names.map((name) => [name, home]));
    await (drop.files.size === 0 ? this.close(drop) : this.#engine.keep());
  }

  /** @param {Source} source */
  async close(source) {
    await source.close(this.#engine);
    this.sources = this.sources.filter((each) => each !== source);
    await this.keep();
  }

  /**
   * A password is tried on the source's other locked tables, and stays with those that it opens.
   * @param {FileTable} table
   * @param {Record<string, string>} options
   */
  async setOptions(table, options) {
    const isNewPassword = options.password && options.password !== table.options.password;
    Object.assign(table.options, options);
    await table.reopen(this.#engine);
    for (const other of isNewPassword ? table.source.tables.filter((each) => each !== table && each.needsPassword) : []) {
      other.options.password = options.password;
      await other.reopen(this.#engine);
      if (other.needsPassword) other.options.password = '';
    }
    await this.keep();
  }

  /** The user's SQL may have dropped or renamed a file's table, which then comes back. */
  async afterWriting() {
    await Promise.all(this.fileTables.filter((table) => table.isOpen).map((table) => this.#engine.call('Opening', 'rows', table.creation())));
    await this.keep();
  }

  async keep() {
    await this.#engine.keep();
    const earlier = new Map(this.own.map((table) => [table.sqlName, table]));
    this.own = (await Table.listOwn(this.#engine, this.fileTables.filter((table) => table.isOpen)))
      .map((table) => Object.assign(earlier.get(table.sqlName) ?? table, table));
  }

  /**
   * @param {Source} drop
   * @param {[name: string, home: FileTable][]} moves
   */
  async #move(drop, moves) {
    if (moves.length === 0) return;
    await moveHome(this.#engine, drop, moves);
    for (const source of new Set(moves.map(([, home]) => home.source))) await source.openNew(this.#engine, this.names);
  }

  /**
   * @param {Chosen} chosen
   * @returns {Promise<Map<string, Content>>}
   */
  async #readable(chosen) {
    const readsBlobs = await this.#engine.call('Opening', 'canRead', new Blob(['a']));
    /** @type {Map<string, Content>} */
    const files = new Map();
    for (const [path, file] of chosen) files.set(path, readsBlobs ? file : new Uint8Array(await file.arrayBuffer()));
    return files;
  }
}
