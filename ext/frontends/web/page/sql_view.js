// The SQL tab.
import { byId, onButtons, part } from './dom.js';
import { download } from './downloads.js';
import { unlessStopped } from './engine.js';
import { Grid, rangeText } from './grid.js';

/** @import { Rows } from '../names.js' */
/** @import { Engine } from './engine.js' */

export class SqlView {
  #engine;
  #grid = new Grid(part('sql-grid'));
  #input = byId('sql', HTMLTextAreaElement);
  #saveButtons;
  #suggested = '';
  #select = '';
  /** True if the user may have made tables or views, which go when the worker does. */
  hasOwnTables = false;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
    part('run').onclick = () => this.run();
    this.#input.onkeydown = (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) this.run();
    };
    this.#saveButtons = onButtons('save-result', (format) =>
      download(engine, format, 'result', [{ name: 'result', select: this.#select }]));
  }

  /**
   * Replaces no text of the user's.
   * @param {string} sql
   */
  suggest(sql) {
    if ([this.#suggested, ''].includes(this.#input.value)) {
      this.#input.value = sql;
      this.#suggested = this.#input.value;
    }
  }

  /** @param {string} [sql] In place of the text that is there. */
  async run(sql = this.#input.value) {
    if (sql !== this.#input.value) this.#input.value = sql;
    this.clear();
    const first = await unlessStopped(this.#engine.call('Running', 'run', sql));
    if (!first) return this.clear('Cancelled.');
    this.hasOwnTables ||= first.mayHaveWritten;
    this.#offer(first.select);
    this.#grid.setColumns(first.columns);
    this.#show([first], 0);
  }

  /** @param {string} [summary] */
  clear(summary) {
    this.#offer('');
    this.#grid.clear(summary);
  }

  /** @param {string} select */
  #offer(select) {
    this.#select = select;
    for (const button of this.#saveButtons) button.disabled = !select;
  }

  /**
   * @param {Rows[]} pages Those read so far.
   * @param {number} index
   */
  #show(pages, index) {
    const { columns, rows, hasMore, error } = pages[index];
    const first = pages.slice(0, index).reduce((sum, page) => sum + page.rows.length, 0);
    /** @type {Promise<unknown> | undefined} A second click must not skip a page. */
    let reading;
    const next = async () => {
      if (!pages[index + 1]) await (reading ??= this.#engine.call('Running', 'more').then((page) => pages.push(page)));
      this.#show(pages, index + 1);
    };
    this.#grid.show({
      rows,
      error,
      summary: error ? '' : columns.length > 0 ? rangeText(first, rows.length, hasMore) : 'Done.',
      moves: { Previous: index > 0 && (() => this.#show(pages, index - 1)), Next: hasMore && next },
    });
  }
}
