// The Check tab: what legacy_check finds.
import { PAGE_ROWS, withoutFolder } from '../names.js';
import { counted, part } from './dom.js';
import { unlessStopped } from './engine.js';
import { Grid } from './grid.js';
import { optionList, quotedText } from './sql_text.js';

/** @import { Value } from '../names.js' */
/** @import { Engine } from './engine.js' */
/** @import { Table } from './table.js' */

const MOST_PROBLEMS_OF_A_FILE = 1000;

export class CheckView {
  #engine;
  #grid = new Grid(part('check-grid'));

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /** @param {string} [summary] */
  clear(summary) {
    this.#grid.clear(summary);
  }

  /** @param {Table[]} tables Each of their files is checked once, with the options that were chosen. */
  async check(tables) {
    this.clear();
    const files = new Map(tables.map((table) => [table.path, table]));
    const lists = await unlessStopped(Promise.all([...files.values()].map((table) => this.#problemsOf(table))));
    if (!lists) return this.clear('Cancelled.');
    const problems = lists.flat();
    const errors = problems.filter((row) => row[2] === 'error').length;
    const found = problems.length > 0
      ? `${counted(errors, 'error')} and ${counted(problems.length - errors, 'warning')}` : 'No problems';
    this.#grid.setColumns(problems.length > 0 ? ['File', 'Table', 'Severity', 'Record', 'Column', 'Problem'] : []);
    this.#show(problems, 0, `${found} in ${counted(files.size, 'file')}.`);
  }

  /**
   * @param {Table} table
   * @returns {Promise<Value[][]>}
   */
  async #problemsOf({ name, path, options }) {
    const { rows, hasMore, error } = await this.#engine.call('Checking', 'rows',
      `SELECT * FROM main.legacy_check(${quotedText(path)}, ${quotedText(optionList(options).join(', '))})`,
      MOST_PROBLEMS_OF_A_FILE);
    if (error) rows.push([name, 'error', null, null, error]);
    if (hasMore) rows.push([name, 'warning', null, null, 'It has more problems; legacy_check in the SQL tab lists them all.']);
    return rows.map((row) => [path, ...row].map((value) => (typeof value === 'string' ? withoutFolder(value) : value ?? '')));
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
      moves: { Previous: moveTo(first - PAGE_ROWS), Next: moveTo(first + PAGE_ROWS) },
    });
  }
}
