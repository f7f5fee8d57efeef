// The SQL tab.
import { byId, onButtons, part } from '../dom.js';
import { download, partsBehind } from '../downloads.js';
import { unlessStopped } from '../engine/thread.js';
import { listColumns } from '../files/table.js';
import { Grid, rangeText } from '../grid/grid.js';
import { clearNotices } from '../notices.js';
import { inPageWords } from '../remedies.js';
import { quotedText } from '../sql_text.js';
import { SqlHelps } from './sql_helps.js';

/** @import { Rows } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Hub } from '../remedies.js' */

export class SqlView {
  #engine;
  #hub;
  #grid = new Grid(part('sql-grid'), 'Result');
  #input = byId('sql', HTMLTextAreaElement);
  #saveButtons;
  /** Counts runs and clearings, so that only the answer to the last is shown. */
  #request = 0;
  /** The statement whose result is shown. */
  #shown = '';
  helps = new SqlHelps(this.#input, () => this.run());

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#engine = engine;
    this.#hub = hub;
    part('run').onclick = ({ detail }) => detail > 1 || this.run();
    this.#input.onkeydown = (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !event.repeat) this.run();
    };
    this.#saveButtons = onButtons('save-result', async (format) =>
      download(engine, hub, format, 'result', { behind: await partsBehind(engine, hub, this.#shown) }));
  }

  async run() {
    const sql = this.#input.value;
    this.helps.remember();
    clearNotices();
    this.clear();
    const request = this.#request;
    const guarded = this.#hub.tables().filter((table) => !table.isOwn).map((table) => table.name);
    const first = await unlessStopped(this.#engine.call('Running', 'run', sql, guarded).then(async (rows) => {
      if (rows.mayHaveWritten) await this.#hub.afterWriting();
      const { columns } = rows.columns.length > 0 ? await listColumns(this.#engine, `legacy_query_columns(${quotedText(rows.last)})`) : { columns: [] };
      return { ...rows, described: rows.columns.map((name, index) => ({ ...columns[index] ?? { kind: 'any' }, name })) };
    }));
    if (!first) return this.clear('Cancelled.');
    if (request !== this.#request) return;
    if (first.errorAt !== undefined) first.error = `${this.#pointAt(sql, first.errorAt)}: ${first.error}`;
    for (const button of this.#saveButtons) button.disabled = first.error !== '' || first.columns.length === 0;
    this.#shown = first.last;
    this.#grid.setColumns(first.described);
    this.#show([first], 0);
  }

  /** Call it when the worker has been replaced. The rows on the screen stay. */
  expire() {
    part('sql-expired').hidden &&= this.#saveButtons[0].disabled;
    for (const button of this.#saveButtons) button.disabled = true;
  }

  /**
   * Call it when the result no longer holds.
   * @param {string} [summary]
   */
  clear(summary) {
    ++this.#request;
    part('sql-expired').hidden = true;
    for (const button of this.#saveButtons) button.disabled = true;
    this.#grid.clear(summary);
  }

  /**
   * Selects the word there, and says where that is.
   * @param {string} sql
   * @param {number} offset
   */
  #pointAt(sql, offset) {
    const [word] = /^("[^"]*"|'[^']*'|[\p{L}\d_.]+|.?)/u.exec(sql.slice(offset)) ?? [''];
    if (sql === this.#input.value) {
      this.#input.setSelectionRange(offset, offset + word.length);
      this.#input.focus();
    }
    const lines = sql.slice(0, offset).split('\n');
    return `Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  }

  /**
   * @param {Rows[]} pages Those read so far.
   * @param {number} index
   */
  #show(pages, index) {
    const { columns, rows, hasMore, error } = pages[index];
    const first = pages.slice(0, index).reduce((sum, page) => sum + page.rows.length, 0);
    const total = hasMore ? undefined : first + rows.length;
    const request = this.#request;
    const next = async () => {
      pages[index + 1] ??= await this.#engine.call('Running', 'more', first + rows.length);
      if (request === this.#request) this.#show(pages, index + 1);
    };
    this.#grid.show({
      rows,
      spot: { ...this.#grid.cursor.spot, row: 0, top: 0 },
      error: inPageWords(pages[index]),
      summary: error ? '' : columns.length > 0 ? rangeText(first, rows.length, total) : 'Done.',
      moves: { Previous: index > 0 && (() => this.#show(pages, index - 1)), Next: hasMore && next },
    });
    this.#grid.number(first, total);
  }
}
