// One record from top to bottom, with the records of other tables that refer to it.
import { counted, make, part } from '../dom.js';
import { Reader } from '../engine/reader.js';
import { unlessStopped } from '../engine/thread.js';
import { ALL_ROWS } from '../files/view.js';
import { cellFor } from '../grid/cells.js';
import { showValue } from '../grid/viewer.js';
import { inPageWords } from '../remedies.js';
import { linked, positionsOf } from '../structure/relations.js';
import { columnsOfPage, countingSql, readPage } from './pages.js';

/** @import { Value } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Ask } from '../engine/reader.js' */
/** @import { Table } from '../files/table.js' */
/** @import { Link } from '../grid/grid.js' */
/** @import { Hub } from '../remedies.js' */
/** @import { Column } from '../sql_text.js' */
/** @import { Relation } from '../structure/relations.js' */

/**
 * @typedef {object} ShownRecord
 * @property {Table} table
 * @property {Value[]} row
 * @property {Column[]} columns
 * @property {Relation[]} relations Its source's.
 */

const CHILDREN_LISTED = 5;
const VALUES_OF_A_CHILD = 3;

/**
 * Where a cell of a foreign key leads.
 * @param {Hub} hub
 * @param {ShownRecord} record
 * @param {number} position
 * @returns {Link | undefined}
 */
export function parentLink(hub, { table, row, columns, relations }, position) {
  const own = relations.filter(({ child }) => child.table === table && positionsOf(child).includes(position));
  // A column that is a key by itself and a part of a longer one leads by the shorter.
  const parent = own.sort((a, b) => a.child.columns.length - b.child.columns.length).map((relation) => linked(relation, 'parent', row, columns)).find(Boolean);
  return parent && { title: `Go to its record in ${parent.table.name}`, follow: () => hub.go({ ...parent, tab: 'rows', showsRecord: true }) };
}

/**
 * The first columns of some children, without the key that they share.
 * @param {Column[]} columns
 * @param {number[]} keys
 * @param {Value[][]} rows
 * @param {(index: number) => void} open
 */
function excerpt(columns, keys, rows, open) {
  const shown = [...columns.keys()].filter((position) => !keys.includes(position)).slice(0, 1 + VALUES_OF_A_CHILD);
  const names = make('tr', {}, ...shown.map((position) => make('th', {}, position === 0 ? '#' : columns[position].name)));
  const lines = rows.map((row, index) => make('tr', { onclick: () => open(index) },
    make('td', {}, make('button', { className: 'link', ariaLabel: `Record ${row[0]}` }, String(row[0]))),
    ...shown.slice(1).map((position) => cellFor(row[position], columns[position]))));
  return make('div', { className: 'excerpt' }, make('table', {}, make('thead', {}, names), make('tbody', {}, ...lines)));
}

export class RecordPanel {
  #hub;
  #reader;
  /** @type {ShownRecord | undefined} */
  #record;

  /**
   * @param {Engine} engine
   * @param {Hub} hub
   */
  constructor(engine, hub) {
    this.#hub = hub;
    this.#reader = new Reader(engine, '');
  }

  /** @param {ShownRecord | undefined} record Nothing hides the panel. */
  show(record) {
    if (record?.row === this.#record?.row && record?.relations === this.#record?.relations) return;
    this.#record = record;
    const ask = this.#reader.begin();
    part('record').hidden = !record;
    if (!record) return;
    const { table, row, columns, relations } = record;
    const isDeleted = columns.some((column, index) => column.marksDeleted && row[index] === 1n);
    part('record-title').textContent = `Record ${row[0]}${isDeleted ? ', deleted' : ''}`;
    part('record-fields').replaceChildren(...columns.slice(1).flatMap(({ name }, index) => [make('dt', {}, name), this.#field(record, index + 1)]));
    const children = relations.filter(({ parent }) => parent.table === table).map((relation) => ({ relation, list: make('div', { ariaBusy: 'true' }) }));
    part('record-children').replaceChildren(...children.map(({ list }) => list));
    unlessStopped(children.reduce((before, { relation, list }) => before.then(async () => {
      list.replaceChildren(...await this.#children(ask, record, relation));
      list.ariaBusy = null;
    }), Promise.resolve()));
  }

  /** @param {number} position */
  point(position) {
    part('record-fields').querySelectorAll('dt').forEach((name, index) => {
      if (name.classList.toggle('found', index + 1 === position) && this.#record) name.scrollIntoView({ block: 'nearest' });
    });
  }

  /**
   * @param {ShownRecord} record
   * @param {number} position
   */
  #field(record, position) {
    const [value, column] = [record.row[position], record.columns[position]];
    const field = cellFor(value, column, 'dd');
    const link = parentLink(this.#hub, record, position);
    if (link) field.replaceChildren(make('button', { className: 'link', title: link.title, onclick: link.follow }, ...field.childNodes));
    else if (field.matches('.blob, .long')) field.append(' ', make('button', { className: 'link', onclick: () => showValue(value, column) }, 'Open'));
    return field;
  }

  /**
   * @param {Ask} ask
   * @param {ShownRecord} record
   * @param {Relation} relation
   */
  async #children(ask, { row, columns, relations }, relation) {
    const { child } = relation;
    const isOneOfSeveral = relations.some((other) => other !== relation && other.child.name === child.name && other.parent.name === relation.parent.name);
    const name = child.name + (isOneOfSeveral || child.name === relation.parent.name ? `, by ${child.columns.join(', ')}` : '');
    const found = linked(relation, 'child', row, columns);
    const said = (/** @type {string} */ words) => [make('h4', {}, name, ' ', make('small', {}, words))];
    if (!found) return said(child.table?.isOpen ? 'cannot be matched to this record' : 'cannot be opened');
    const { table, link } = found;
    const view = { ...ALL_ROWS, link };
    const page = await readPage(ask, table, view, CHILDREN_LISTED);
    const total = page.hasMore ? await ask(countingSql(table, view), 1, table) : undefined;
    if (page.error || total?.error) return said(inPageWords(total ?? page));
    if (page.rows.length === 0) return said('no rows');
    const count = Number(total?.rows[0][0] ?? page.rows.length);
    const all = make('button', { className: 'link', ariaLabel: `${counted(count, 'row')} in ${name}`, onclick: () => this.#hub.go({ table, link, tab: 'rows' }) },
      count > page.rows.length ? `all ${counted(count, 'row')}` : counted(count, 'row'));
    const open = (/** @type {number} */ index) => this.#hub.go({ table, link, tab: 'rows', showsRecord: true, row: index });
    return [make('h4', {}, name, ' ', all), excerpt(columnsOfPage(table), positionsOf(child), page.rows, open),
      count > page.rows.length ? make('small', {}, `and ${(count - page.rows.length).toLocaleString('en')} more`) : ''];
  }
}
