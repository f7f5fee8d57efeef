// All that is open: the sources with their tables, and the user's own tables.
import { nameFor, remarksOn, viewOf } from './series.js';
import { Source } from './source.js';
import { awaits, homesFor, moveHome } from './strays.js';
import { Table } from './table.js';

/** @import { Content } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Chosen } from './choosing.js' */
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
    engine.sources = () => new Map(this.sources.map(({ id, files }) => [id, files]));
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

  closeAll() {
    this.#engine.forget();
    [this.sources, this.own] = [[], []];
  }

  /**
   * @param {Chosen} chosen
   * @returns {Promise<{ source: Source, homes: Map<string, FileTable[]>, joined: string[] }>} A stray file with one home
   *   has gone there. The files `joined` came earlier, and now lie in `source`.
   */
  async add(chosen) {
    const engine = this.#engine;
    if (this.sources.length === 0) engine.start();
    const files = await this.#readable(chosen);
    const waiting = this.sources.find((each) => awaits(each, files));
    const source = new Source(++this.#lastId, new Map([...files, ...waiting?.files ?? []]));
    const label = source.label;
    for (let number = 2; this.sources.some((each) => each.label === source.label); ++number) source.label = `${label} (${number})`;
    await source.list(engine);
    const homes = homesFor(source, this.fileTables);
    await this.#move(source, [...homes].flatMap(([name, tables]) => (tables.length === 1 ? [[name, tables[0]]] : [])));
    // Before a new table takes one of its names.
    await waiting?.close(engine);
    if (source.files.size > 0) await source.openNew(engine, this.names.filter((name) => !waiting?.tables.some((table) => table.name === name)));
    await engine.keep();
    this.sources = this.sources.filter((each) => each !== waiting);
    if (source.files.size > 0) this.sources.push(source);
    await this.#listOwn();
    return { source, homes, joined: [...waiting?.files.keys() ?? []].filter((name) => source.files.has(name)) };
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
    table.source.forgetListings();
    await table.reopen(this.#engine);
    for (const other of isNewPassword ? table.source.tables.filter((each) => each !== table && each.needsPassword) : []) {
      other.options.password = options.password;
      await other.reopen(this.#engine);
      if (other.needsPassword) other.options.password = '';
    }
    await this.keep();
  }

  /**
   * A view that was made of the same series gives way.
   * @param {FileTable[]} series
   */
  async openSeries(series) {
    const earlier = this.own.find((table) => series.some((each) => table.series.includes(each)));
    const name = earlier?.name ?? nameFor(series, this.names);
    await this.#engine.call('Opening', 'closeResult');
    if (earlier) await this.#engine.call('Opening', 'rows', `DROP VIEW ${earlier.sqlName}`);
    const { error } = await this.#engine.call('Opening', 'rows', viewOf(series, name));
    await this.keep();
    const view = this.own.find((table) => table.name === name);
    return { view: view && Object.assign(view, { series, remarks: remarksOn(series) }), error };
  }

  async keep() {
    await this.#engine.keep();
    await this.#listOwn();
  }

  /** A table that the user has not made anew stays the same object. */
  async #listOwn() {
    const listed = await Table.listOwn(this.#engine, this.fileTables.filter((table) => table.isOpen));
    this.own = listed.map((table) => {
      const earlier = this.own.find((each) => each.sqlName === table.sqlName && each.definition === table.definition);
      return earlier ? Object.assign(earlier, { columns: table.columns, error: table.error, isUnreadable: false }) : table;
    });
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
