// The Check tab: what legacy_check finds.
import { PAGE_ROWS, withoutFolder } from '../names.js';
import { counted, part } from './dom.js';
import { unlessStopped } from './engine/thread.js';
import { Grid } from './grid/grid.js';
import { clearNotices } from './notices.js';
import { reworded } from './remedies.js';
import { optionList, quotedText } from './sql_text.js';

/** @import { Value } from '../names.js' */
/** @import { Engine } from './engine/engine.js' */
/** @import { FileTable } from './files/file_table.js' */
/** @import { Source } from './files/source.js' */
/** @import { Hub } from './remedies.js' */

const COLUMNS = ['File', 'Table', 'Severity', 'Record', 'Column', 'Problem'].map((name) => ({ name, kind: 'any' }));
const MOST_PROBLEMS_OF_A_FILE = 1000;
const MOST_REMEDIES = 12;

export class CheckView {
  #engine;
  #hub;
  /** @type {Record<string, () => void>} */
  #remedies = {};
  #grid = new Grid(part('check-grid'), 'Problems');

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#hub = hub;
    this.#engine = engine;
  }

  /** @param {string} [summary] */
  clear(summary) {
    this.#grid.clear(summary);
  }

  /**
   * @param {FileTable[]} tables Each of their files is checked once, with the options that were chosen.
   * @param {Source[]} sources Their files that are not read are named too.
   */
  async check(tables, sources) {
    this.clear();
    clearNotices();
    this.#remedies = {};
    const files = new Map(tables.map((table) => [table.path, table]));
    const lists = await unlessStopped(Promise.all([...files.values()].map((table) => this.#problemsOf(table))));
    if (!lists) return this.clear('Cancelled.');
    const unread = sources.flatMap((source) => source.unread.map((text) => [source.label, '', 'warning', '', '', text]));
    const problems = [...lists.flat(), ...unread];
    const errors = problems.filter((row) => row[2] === 'error').length;
    const found = problems.length > 0
      ? `${counted(errors, 'error')} and ${counted(problems.length - errors, 'warning')}` : 'No problems';
    this.#grid.setColumns(problems.length > 0 ? COLUMNS : []);
    this.#show(problems, 0, `${found} in ${counted(files.size, 'file')}.`);
  }

  /**
   * @param {FileTable} table
   * @returns {Promise<Value[][]>}
   */
  async #problemsOf(table) {
    const { name, path, options, source } = table;
    const { rows, hasMore, error, remedy, lost } = await this.#engine.call('Checking', 'rows',
      `SELECT *, remedy FROM main.legacy_check(${quotedText(path)}, ${quotedText(optionList(options).join(', '))})`,
      MOST_PROBLEMS_OF_A_FILE);
    if (lost) rows.length = 0;
    if (error || lost) rows.push([name, 'error', null, null, lost ?? error, remedy ?? '']);
    if (hasMore) rows.push([name, 'warning', null, null, `It has more problems than these ${MOST_PROBLEMS_OF_A_FILE}.`, '']);
    const inFile = source.tables.filter((each) => each.path === path);
    return rows.map(([listedName, severity, record, column, message, option]) => {
      const own = inFile.length === 1 ? table : inFile.find((each) => each.listedName === listedName);
      Object.assign(this.#remedies, own && this.#hub.remediesFor(own, String(option)));
      if (own && record !== null && severity === 'error') this.#hub.markUnreadable(own);
      return [withoutFolder(path), own?.name ?? listedName ?? '', severity, record ?? '', column ?? '', reworded(withoutFolder(String(message)))];
    });
  }

  /**
   * @param {Value[][]} problems
   * @param {number} first
   * @param {string} summary
   */
  #show(problems, first, summary) {
    const moveTo = (/** @type {number} */ row) =>
      row >= 0 && row < problems.length && (() => this.#show(problems, row, summary));
    this.#grid.show({
      rows: problems.slice(first, first + PAGE_ROWS),
      summary,
      remedies: Object.fromEntries(Object.entries(this.#remedies).slice(0, MOST_REMEDIES)),
      moves: { Previous: moveTo(first - PAGE_ROWS), Next: moveTo(first + PAGE_ROWS) },
    });
  }
}
