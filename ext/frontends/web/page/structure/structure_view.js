// The Structure tab: how the tables of a source hang together, and what the chosen one declares.
import { byId, counted, make, part } from '../dom.js';
import { unlessStopped } from '../engine/thread.js';
import { FileTable } from '../files/file_table.js';
import { describe, describeOwn } from './description.js';
import { Diagram } from './diagram.js';
import { relationsAround } from './relations.js';

/** @import { Engine } from '../engine/engine.js' */
/** @import { Source } from '../files/source.js' */
/** @import { Table } from '../files/table.js' */
/** @import { Hub } from '../remedies.js' */
/** @import { Relation } from './relations.js' */

// With more, the diagram starts with the chosen table's neighbours alone.
const MOST_TABLES_AT_A_GLANCE = 25;

export class StructureView {
  #engine;
  #choose;
  #diagram;
  #scope = byId('diagram-scope', HTMLSelectElement);
  /** @type {WeakMap<Source, string>} As the user has chosen them. */
  #scopes = new WeakMap();
  /** @type {Table | undefined} */
  #table;
  #request = 0;

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#engine = engine;
    this.#choose = (/** @type {Table} */ table) => table !== this.#table && hub.go({ table, tab: 'structure' });
    this.#diagram = new Diagram(part('diagram'), this.#choose);
    part('show-rows').onclick = () => this.#table && hub.go({ table: this.#table, tab: 'rows' });
    this.#scope.onchange = () => {
      if (!(this.#table instanceof FileTable)) return;
      this.#scopes.set(this.#table.source, this.#scope.value);
      this.show(this.#table);
    };
    const size = byId('diagram-size', HTMLInputElement);
    size.oninput = () => this.#diagram.sheet.style.setProperty('zoom', `${size.value}%`);
  }

  /** @param {Table} table */
  async show(table) {
    const request = ++this.#request;
    this.#table = table;
    part('described-name').textContent = table.name;
    part('description').replaceChildren(...(table.isOwn ? describeOwn(table) : []));
    part('overview').hidden ||= table.isOwn;
    if (!(table instanceof FileTable)) return;
    const found = await unlessStopped(relationsAround(this.#engine, table).then(async ({ relations, error }) =>
      ({ relations, error, parts: await describe(this.#engine, table, relations, this.#choose) })));
    if (request !== this.#request) return;
    part('description').replaceChildren(...found?.parts ?? [make('p', { className: 'quiet' }, 'Cancelled.')]);
    part('overview').hidden = !found;
    if (found) this.#draw(table, found.relations, found.error);
    if (document.activeElement === document.body) part('described-name').focus({ preventScroll: true });
  }

  /**
   * @param {FileTable} table
   * @param {Relation[]} relations
   * @param {string} error
   */
  #draw(table, relations, error) {
    const { source } = table;
    const related = new Set(relations.flatMap(({ parent, child }) => [parent.table, child.table]));
    const apart = source.tables.filter((each) => !related.has(each));
    const scope = this.#scope.value = this.#scopes.get(source) ?? (related.size > MOST_TABLES_AT_A_GLANCE ? 'near' : 'all');
    const shown = relations.filter(({ parent, child }) => scope === 'all' || parent.table === table || child.table === table);
    part('overview-facts').textContent = error || (relations.length === 0
      ? `The files of ${source.label} declare no relations. Most old programs keep those in their code.`
      : `${source.label} has ${counted(relations.length, 'relation')} among ${counted(source.tables.length - apart.length, 'table')}${related.has(table) ? '' : `; ${table.name} has none`}.`);
    part('diagram-controls').hidden = relations.length === 0;
    part('diagram').hidden = shown.length === 0;
    if (shown.length > 0) this.#diagram.show(shown, table, JSON.stringify([source.id, ...shown.map(({ parent, child }) => [parent.name, child.name])]));
    part('apart').hidden = relations.length === 0 || apart.length === 0;
    part('apart').replaceChildren(make('summary', {}, `${counted(apart.length, 'table')} with no relation`), apart.map(({ name }) => name).join(', '));
  }
}
