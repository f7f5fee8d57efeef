// The page: it holds the files and their tables, and ties the views together.
import { CheckView } from './check_view.js';
import { listenForFiles } from './choosing.js';
import { onButtons, part, stepFor } from './dom.js';
import { download } from './downloads.js';
import { Engine, Stopped } from './engine.js';
import { clearNotices, notify } from './notices.js';
import { quotedName } from './sql_text.js';
import { SqlView } from './sql_view.js';
import { Table } from './table.js';
import { TableList } from './table_list.js';
import { TableView } from './table_view.js';

/** @import { Chosen } from './choosing.js' */

const TABS = ['rows', 'sql', 'check'];

/** @param {string} chosen */
function showTab(chosen) {
  for (const name of TABS) {
    Object.assign(part(`${name}-tab`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
    part(`${name}-panel`).hidden = name !== chosen;
  }
}

class Page {
  #engine;
  #list;
  #tableView;
  #sqlView;
  #checkView;
  /** @type {Map<string, File>} */
  #files = new Map();
  /** The same, and those that are being opened. */
  #wanted = this.#files;
  /** @type {Table[]} */
  #tables = [];

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
    this.#sqlView = new SqlView(engine);
    this.#checkView = new CheckView(engine);
    this.#tableView = new TableView(engine, (table) => this.#list.describe(table), (sql) => {
      showTab('sql');
      part('sql').focus();
      this.#sqlView.run(sql);
    });
    this.#list = new TableList((table, byClick) => {
      if (byClick) showTab('rows');
      this.#sqlView.suggest(`SELECT * FROM ${quotedName(table.name)}`);
      this.#tableView.show(table);
    });
    engine.onInterrupted = (crash) => {
      if (crash) notify({ isError: true, text: `The work stopped: ${crash}. Your files are as they were.` });
      this.#wanted = this.#files;
      this.#restart(this.#files, this.#tables);
    };
    TABS.forEach((name, index) => {
      part(`${name}-tab`).onclick = () => showTab(name);
      part(`${name}-tab`).onkeydown = (event) => {
        const next = TABS[stepFor(event, index, TABS.length) ?? index];
        showTab(next);
        part(`${next}-tab`).focus();
      };
    });
    part('check-all').onclick = () => this.#checkView.check(this.#tables);
    part('check-one').onclick = () => this.#checkView.check(this.#tables.filter((each) => each === this.#list.chosen));
    part('close-all').onclick = () => this.#closeAll();
    onButtons('save-all', (format) => this.#saveAll(format));
  }

  /**
   * They join those that are open, since a memo file often comes after its table.
   * @param {Chosen} chosen
   */
  async add(chosen) {
    clearNotices();
    const files = this.#wanted = new Map([...this.#wanted, ...chosen]);
    const replaced = chosen.filter(([path]) => this.#files.has(path)).map(([path]) => path);
    if (replaced.length > 0) {
      notify({ isError: false, text: `These took the place of open files of the same names: ${replaced.slice(0, 8).join(', ')}` });
    }
    this.#restart(files, []);
    const { tables, error, warnings } = await Table.openAll(this.#engine, files.keys(), this.#tables);
    this.#files = files;
    if (error || tables.length === 0) notify({ isError: true, text: error || 'No table was found there.' });
    for (const text of warnings) notify({ isError: false, text });
    const known = new Set(this.#tables.map((table) => table.path));
    const [largest] = tables.filter((table) => !known.has(table.path))
      .sort((a, b) => Number(a.isBackup) - Number(b.isBackup) || b.records - a.records);
    const first = largest ?? tables.find((table) => table.name === this.#list.chosen?.name) ?? tables[0];
    this.#show(tables);
    if (first) this.#list.choose(first, true);
  }

  /**
   * @param {Map<string, File>} files
   * @param {Table[]} tables
   */
  #restart(files, tables) {
    if (this.#sqlView.hasOwnTables) {
      notify({ isError: false, text: 'The tables and views that you made with SQL are gone; run their statements again.' });
    }
    this.#sqlView.hasOwnTables = false;
    this.#engine.start(files, tables.filter((table) => table.isOpen).map((table) => table.creation()));
  }

  /** @param {Table[]} tables */
  #show(tables) {
    this.#tables = tables;
    this.#list.show(tables);
    this.#sqlView.clear();
    this.#checkView.clear();
    part('welcome').hidden = tables.length > 0;
    part('workspace').hidden = part('file-buttons').hidden = tables.length === 0;
  }

  #closeAll() {
    clearNotices();
    this.#engine.stop();
    this.#sqlView.hasOwnTables = false;
    this.#files = this.#wanted = new Map();
    this.#show([]);
    part('welcome').querySelector('button')?.focus();
  }

  /** @param {string} format */
  async #saveAll(format) {
    const open = this.#tables.filter((table) => table.isOpen);
    const left = this.#tables.filter((table) => !table.isOpen);
    await download(this.#engine, format, 'tables', open.map((table) => table.asPart()));
    for (const { name, remarks } of open) remarks.forEach((text) => notify({ isError: false, text: `${name}: ${text}` }));
    for (const { name, error } of left) notify({ isError: true, text: `${name} was left out: ${error || 'it is not open'}` });
  }
}

window.addEventListener('unhandledrejection', (event) => {
  if (event.reason instanceof Stopped) {
    event.preventDefault();
  } else {
    notify({ isError: true, text: String(event.reason) });
  }
});

const loaded = Engine.load().then((engine) => new Page(engine), (error) => {
  throw new Error(`this browser cannot run the page, and may be too old (${error})`);
});
listenForFiles(async (chosen) => (await loaded).add(await chosen));
