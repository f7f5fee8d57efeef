// The page: it ties the views to what is open.
import { withoutFolder } from '../names.js';
import { CheckView } from './check_view.js';
import { byId, onButtons, part } from './dom.js';
import { download } from './downloads.js';
import { Engine, tellOfCrash } from './engine/engine.js';
import { Stopped } from './engine/thread.js';
import { listenForFiles } from './files/choosing.js';
import { FileTable } from './files/file_table.js';
import { TableList } from './files/table_list.js';
import { ALL_ROWS } from './files/view.js';
import { Workspace } from './files/workspace.js';
import { clearNotices, notify } from './notices.js';
import { labelFor } from './remedies.js';
import { Place } from './rows/place.js';
import { TableView } from './rows/table_view.js';
import { SqlView } from './sql/sql_view.js';
import { StructureView } from './structure/structure_view.js';
import { Tabs } from './tabs.js';
import { Visits } from './visits.js';

/** @import { Chosen } from './files/choosing.js' */
/** @import { Source } from './files/source.js' */
/** @import { Table } from './files/table.js' */
/** @import { Hub } from './remedies.js' */

/** @implements {Hub} */
class Page {
  #open;
  #list;
  #tableView;
  #sqlView;
  #checkView;
  #structureView;
  #tabs = new Tabs(() => this.#showStructure());
  #visits = new Visits(() => this.#list.chosen && { table: this.#list.chosen, place: this.#tableView.place, tab: this.#tabs.chosen },
    ({ table, place, tab }) => this.#show(table, { place, tab, takesFocus: tab === 'rows' }));
  /** @type {WeakMap<Table, Place>} Where the list leads. A link leads to a place of its own. */
  #places = new WeakMap();
  /** @type {Promise<unknown>} The last change to what is open. */
  #changing = Promise.resolve();

  /** @param {Engine} engine */
  constructor(engine) {
    const open = this.#open = new Workspace(engine);
    this.#sqlView = new SqlView(engine, this);
    this.#checkView = new CheckView(engine, this);
    this.#tableView = new TableView(engine, this);
    this.#structureView = new StructureView(engine, this);
    this.#list = new TableList({
      chosen: (table, byClick) => this.#show(table, byClick ? { tab: this.#tabs.chosen === 'structure' ? 'structure' : 'rows' } : {}),
      close: (source) => this.#close(source),
      series: (series) => this.#openSeries(series),
    });
    engine.onInterrupted = (crash) => {
      tellOfCrash(crash);
      this.#sqlView.expire();
      engine.start();
    };
    part('check-all').onclick = () => this.#checkView.check(open.fileTables, open.sources);
    part('check-one').onclick = () => this.#checkView.check(open.fileTables.filter((each) => each === this.#list.chosen), []);
    part('close-all').onclick = () => this.#unlessOwnAreLost(() => this.#closeAll());
    onButtons('save-all', (format) => download(engine, this, format, 'tables', {
      parts: open.tables.map((table) => table.asPart()),
      reports: byId('with-report', HTMLInputElement).checked,
      folders: open.sources.map((source) => source.folder),
    }, open.sources.flatMap((source) => source.warnings)));
  }

  /** @param {Chosen} chosen */
  add(chosen) {
    return this.#change(async () => {
      clearNotices();
      if (chosen.length === 0) return notify({ isError: true, text: 'There is no file there.' });
      const { source, homes, joined } = await this.#open.add(chosen);
      const moved = [...homes].filter(([, tables]) => tables.length === 1);
      if (moved.length > 0) this.#sqlView.clear();
      const [largest] = [...source.tables].sort((a, b) => Number(a.isBackup) - Number(b.isBackup) || (b.records ?? 0) - (a.records ?? 0));
      this.#refresh(largest ?? moved[0]?.[1][0], true);
      for (const [name, [home]] of moved) notify({ isError: false, text: `${name} has joined the files of ${home.source.label}.` });
      for (const name of joined) notify({ isError: false, text: `${name} has joined the files of ${source.label}.` });
      const unsettled = [...homes].filter(([, tables]) => tables.length > 1);
      for (const [name, tables] of unsettled) this.#askForHome(source, name, tables);
      if (source.files.size === 0 || unsettled.length > 0) return;
      if (source.tables.length === 0) notify({ isError: true, text: `No table was found in ${source.label}.` });
      for (const text of source.warnings) notify({ isError: false, text });
    });
  }

  /** @type {Hub['setOptions']} */
  setOptions(table, options) {
    return this.#change(async () => {
      if (!(table instanceof FileTable)) return;
      this.#sqlView.clear();
      await this.#open.setOptions(table, options);
      this.#refresh();
    });
  }

  /** @type {Hub['remediesFor']} */
  remediesFor(subject, remedy) {
    const table = this.#open.fileTables.find((each) => each === subject || each.name === subject);
    const label = table && labelFor(table, remedy);
    if (!table || !label) return {};
    const mend = () => {
      this.#show(table, { tab: 'rows' });
      const [option, value] = remedy.split('=');
      if (value) this.setOptions(table, { [option]: value });
      else this.#tableView.form.focusOn(option);
    };
    return { [label]: remedy === 'memo=' ? () => part('file-input').click() : mend };
  }

  /** @type {Hub['markUnreadable']} */
  markUnreadable(table, remedy) {
    if (table instanceof FileTable) table.lacksMemos ||= remedy === 'memo=';
    table.isUnreadable = true;
    this.#list.describe(table);
  }

  /** @param {string} sql */
  editSql(sql) {
    this.#tabs.show('sql');
    part('sql').focus();
    this.#sqlView.helps.replace(sql);
    this.#sqlView.run();
  }

  /** @type {Hub['go']} */
  go({ table, tab, link, showsRecord = false, row = 0 }) {
    const place = link ? new Place() : this.#placeIn(table);
    if (link) {
      place.shown = place.view = { ...ALL_ROWS, link };
      [place.showsRecord, place.spot.row] = [showsRecord, row];
    }
    this.#visits.go({ table, place, tab });
  }

  tables() {
    return this.#open.tables;
  }

  afterWriting() {
    return this.#change(async () => {
      await this.#open.keep();
      this.#refresh();
    });
  }

  /**
   * One change ends before the next begins.
   * @param {() => Promise<void>} work
   */
  #change(work) {
    const done = this.#changing.then(work);
    this.#changing = done.catch(() => {});
    return done.then();  // so that a failure is still an unhandled one
  }

  /** @param {Table} table */
  #placeIn(table) {
    const place = this.#places.get(table) ?? new Place();
    this.#places.set(table, place);
    return place;
  }

  /**
   * @param {Table} table
   * @param {{ place?: Place, tab?: string, takesFocus?: boolean }} how
   */
  #show(table, { place = this.#placeIn(table), tab, takesFocus = false }) {
    this.#list.mark(table);
    if (tab) {
      this.#tabs.show(tab);
      this.#list.unfold(false);
    }
    this.#sqlView.helps.suggest(table);
    this.#sqlView.helps.outline(this.#open.tables, table);
    part('check-one').hidden = !(table instanceof FileTable);
    this.#tableView.show(table, place, takesFocus);
    this.#visits.label();
    this.#showStructure();
  }

  #showStructure() {
    if (this.#tabs.chosen === 'structure' && this.#list.chosen) this.#structureView.show(this.#list.chosen);
  }

  /**
   * @param {Table} [wanted]
   * @param {boolean} showsIt
   */
  #refresh(wanted = this.#list.chosen, showsIt = false) {
    const { sources, own, tables } = this.#open;
    this.#list.show(sources, own);
    this.#checkView.clear();
    part('welcome').hidden = sources.length > 0;
    part('workspace').hidden = part('file-buttons').hidden = sources.length === 0;
    part('panels').hidden = part('save-all').hidden = tables.length === 0;
    const table = tables.find((each) => each === wanted) ?? tables.at(0);
    this.#visits.keepOnly(tables);
    if (table) this.#show(table, { ...(table === this.#list.chosen && { place: this.#tableView.place }), ...(showsIt && { tab: 'rows' }) });
  }

  /**
   * @param {Source} drop
   * @param {string} name
   * @param {FileTable[]} homes
   */
  #askForHome(drop, name, homes) {
    notify({ isError: false, text: `Which table is ${name} for?` }, Object.fromEntries(homes.map((home) =>
      [`${home.name} (${withoutFolder(home.path)})`, () => this.#change(async () => {
        this.#sqlView.clear();
        await this.#open.settle(drop, [name], home);
        this.#refresh(home, true);
      })])));
  }

  /** @param {FileTable[]} series */
  #openSeries(series) {
    return this.#change(async () => {
      clearNotices();
      const { view, error } = await this.#open.openSeries(series);
      if (!view) return notify({ isError: true, text: error });
      this.#sqlView.clear();
      this.#refresh(view, true);
      for (const remark of view.remarks) notify({ isError: false, text: `${view.name}: ${remark}` });
    });
  }

  /** @param {Source} source */
  #close(source) {
    if (this.#open.sources.length === 1) return this.#unlessOwnAreLost(() => this.#closeAll());
    return this.#change(async () => {
      clearNotices();
      this.#sqlView.clear();
      await this.#open.close(source);
      this.#refresh();
    });
  }

  /** @param {() => void} act */
  #unlessOwnAreLost(act) {
    const names = this.#open.own.map((table) => table.name);
    if (names.length === 0) return act();
    clearNotices();
    notify({ isError: false, text: `What you made with SQL would be lost: ${names.join(', ')}` }, { 'Close anyway': act });
  }

  #closeAll() {
    clearNotices();
    this.#open.closeAll();
    this.#sqlView.clear();
    this.#refresh();
    part('welcome').querySelector('button')?.focus();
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
