// One table's columns, keys, relations and code, from the structure listings.
import { withoutFolder } from '../../names.js';
import { make } from '../dom.js';
import { reworded } from '../remedies.js';

/** @import { Engine } from '../engine/engine.js' */
/** @import { FileTable, Listed } from '../files/file_table.js' */
/** @import { Table } from '../files/table.js' */
/** @import { End, Relation } from './relations.js' */

const LISTINGS = {
  legacy_tables: 'name AS table_name, comment, structure_warnings',
  legacy_columns: '*, not_null, default_value, default_clock, next_value, caption, comment',
  legacy_indexes: '*',
  legacy_code: '*',
};
/** @type {Record<string, string>} */
const KEYS = { primary: 'primary key', unique: 'unique key', index: 'index' };

/** @param {unknown[]} parts */
const listOf = (...parts) => parts.filter(Boolean).join(', ');

/** @param {string} text */
const code = (text) => (text ? make('code', {}, text.replace(/\r\n?/g, '\n').trim()) : '');

/**
 * Nothing without rows. A column that is all empty is left out.
 * @param {string} title
 * @param {Record<string, Node | string>[]} rows
 */
function section(title, rows) {
  const names = Object.keys(rows[0] ?? {}).filter((name) => rows.some((row) => row[name]));
  const head = make('thead', {}, make('tr', {}, ...names.map((name) => make('th', {}, name))));
  const body = make('tbody', {}, ...rows.map((row) => make('tr', {}, ...names.map((name) => make('td', {}, make('div', {}, row[name]))))));
  return rows.length > 0 ? [make('h3', {}, title), make('div', { className: 'facts' }, make('table', { ariaLabel: title }, head, body))] : [];
}

/**
 * @param {FileTable} table
 * @param {Listed[]} columns
 * @param {Listed[]} indexes
 * @param {Relation[]} relations
 */
function columnRows(table, columns, indexes, relations) {
  const primary = indexes.filter(({ kind }) => kind === 'primary').flatMap((key) => JSON.parse(key.columns || '[]'));
  return columns.map((column, index) => ({
    Name: make('b', {}, table.columns[index]?.name ?? column.name),
    Kind: table.columns[index]?.kind ?? '',
    'In the file': column.native_type + (Number(column.width) > 0 ? `(${listOf(column.width, Number(column.decimals))})` : ''),
    Key: listOf(primary.includes(column.name) && 'primary', ...new Set(relations
      .filter(({ child }) => child.table === table && child.columns.includes(column.name)).map(({ parent }) => `→ ${parent.name}`))),
    Required: column.not_null === '1' ? 'yes' : '',
    Default: column.default_clock ? `the present ${column.default_clock}` : column.next_value ? `a counter, next ${column.next_value}` : column.default_value,
    Caption: column.caption,
    Comment: column.comment,
  }));
}

/** @param {Listed} index */
const indexRow = (index) => ({
  Name: index.name,
  Kind: listOf(KEYS[index.kind], index.descending === '1' && 'descending', index.ignores_case === '1' && 'in any letter case'),
  Columns: JSON.parse(index.columns || '[]').join(', '),
  Expression: JSON.stringify([index.expression]).toLowerCase() === index.columns.toLowerCase() ? '' : code(index.expression),
  'Only rows where': code(index.filter),
  File: withoutFolder(index.file).replace(/.*\//, ''),
});

/** @param {Listed} piece */
const codeRow = (piece) => ({ Kind: piece.kind, Of: listOf(piece.column_name, piece.name), Code: code(piece.code), Message: piece.message });

/**
 * @param {Relation} relation
 * @param {Table} table
 * @param {(table: Table) => void} choose
 */
function relationRow({ child, parent, onUpdate, onDelete, isEnforced }, table, choose) {
  const shown = (/** @type {End} */ end) => make('span', {},
    end.table && end.table !== table ? make('button', { className: 'link', onclick: () => end.table && choose(end.table) }, end.name) : end.name,
    end.columns.length > 0 ? ` (${end.columns.join(', ')})` : '', end.table ? '' : ', whose file is missing');
  return { Child: shown(child), Parent: shown(parent), 'On update': onUpdate, 'On delete': onDelete, Enforced: isEnforced ? 'yes' : 'no' };
}

/** @param {Table} table */
export const describeOwn = (table) =>
  [...section('Columns', table.columns.map(({ name, kind }) => ({ Name: make('b', {}, name), Kind: kind }))), make('h3', {}, 'Made by'), code(table.definition)];

/**
 * @param {Engine} engine
 * @param {FileTable} table
 * @param {Relation[]} relations Its source's.
 * @param {(table: Table) => void} choose
 * @returns {Promise<(Node | string)[]>}
 */
export async function describe(engine, table, relations, choose) {
  const { source } = table;
  const listings = await Promise.all(Object.entries(LISTINGS).map(([listing, columns]) =>
    source.listing(engine, `SELECT ${columns} FROM main.${listing}(${source.listingArguments})`)));
  const [[own], columns, indexes, pieces] = listings.map(({ rows }) => rows.filter((row) => row.table_name === table.listedName));
  const warnings = new Set([table.error, ...listings.map(({ error }) => error), ...own?.structure_warnings.split('\n') ?? []]);
  const shared = listings[3].rows.filter((row) => row.table_name === '');
  return [
    ...[...warnings].filter(Boolean).map((text) => make('p', { className: 'warning' }, reworded(withoutFolder(text)))),
    own?.comment ? make('p', {}, own.comment) : '',
    ...section('Columns', columnRows(table, columns, indexes, relations)),
    ...section('Keys and indexes', indexes.map(indexRow)),
    ...section('Relations', relations.filter(({ child, parent }) => child.table === table || parent.table === table)
      .map((relation) => relationRow(relation, table, choose))),
    ...section('Rules and code', pieces.map(codeRow)),
    shared.length > 0 ? make('h3', {}, 'The application’s views and procedures') : '',
    ...shared.map((piece) => make('details', {},
      make('summary', {}, listOf(piece.name || `${piece.kind}s`, piece.name && piece.kind, piece.message)), code(piece.code))),
  ];
}
