// The relations that a source declares, and the rows that they lead to.
import { FileTable } from '../files/file_table.js';
import { textOf } from '../grid/cells.js';
import { literal, quotedName } from '../sql_text.js';

/** @import { Value } from '../../names.js' */
/** @import { Engine } from '../engine/engine.js' */
/** @import { Table } from '../files/table.js' */
/** @import { Reading } from '../filter/comparisons.js' */
/** @import { Column } from '../sql_text.js' */

/**
 * @typedef {object} End
 * @property {string} name
 * @property {FileTable} [table] Unless its file is missing.
 * @property {string[]} columns
 */

/**
 * @typedef {object} Relation
 * @property {End} child
 * @property {End} parent
 * @property {boolean} ignoresCase
 * @property {string} onUpdate
 * @property {string} onDelete
 * @property {boolean} isEnforced
 */

/**
 * All those of a table's source.
 * @param {Engine} engine
 * @param {Table} table
 * @returns {Promise<{ relations: Relation[], error: string }>}
 */
export async function relationsAround(engine, table) {
  if (!(table instanceof FileTable)) return { relations: [], error: '' };
  const { source } = table;
  const { rows, error } = await source.listing(engine, `SELECT *, (parent_table, parent_columns) IN
      (SELECT table_name, columns FROM main.legacy_indexes(${source.listingArguments}) WHERE ignores_case AND kind <> 'index') AS ignores_case
    FROM main.legacy_relations(${source.listingArguments})`);
  const tables = new Map(source.tables.map((each) => [each.listedName, each]));
  const end = (/** @type {string} */ name, /** @type {string} */ columns) =>
    ({ name: tables.get(name)?.name ?? name, table: tables.get(name), columns: JSON.parse(columns || '[]') });
  const relations = rows.map((row) => ({
    child: end(row.table_name, row.columns), parent: end(row.parent_table, row.parent_columns),
    ignoresCase: row.ignores_case === '1', onUpdate: row.on_update, onDelete: row.on_delete, isEnforced: row.enforced === '1',
  }));
  return { relations, error };
}

/**
 * Among the table's numbered columns; 0 for one that it lacks.
 * @param {End} end
 */
export const positionsOf = ({ table, columns }) =>
  columns.map((name) => (table?.columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase()) ?? -1) + 1);

/**
 * The rows at one end of a relation that belong to a row at the other.
 * @param {Relation} relation
 * @param {'parent' | 'child'} toward
 * @param {Value[]} row
 * @param {Column[]} columns The row's.
 * @returns {{ table: FileTable, link: Reading } | undefined} Nothing if its key is blank, or that end cannot be read.
 */
export function linked(relation, toward, row, columns) {
  const [from, to] = toward === 'parent' ? [relation.child, relation.parent] : [relation.parent, relation.child];
  const [own, other] = [positionsOf(from), positionsOf(to)];
  const values = own.map((position) => row[position]);
  const isBlank = values.includes(null) || values.every((value) => value === '');
  if (!to.table || own.length !== other.length || [...own, ...other].includes(0) || isBlank) return undefined;
  const conditions = values.map((value, index) => (relation.ignoresCase && typeof value === 'string' && !columns[own[index]].inDigits
    ? `upper(${quotedName(to.columns[index])}) = upper(${literal(value)})` : `${quotedName(to.columns[index])} = ${literal(value)}`));
  const words = values.map((value, index) =>
    `${to.columns[index]} is ${value === null || value instanceof Uint8Array ? literal(value) : textOf(value, columns[own[index]])}`);
  return { table: to.table, link: { sql: conditions.join(' AND '), words: words.join(', and ') } };
}
