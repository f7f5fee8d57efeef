// How a value is shown.
import { counted, make } from '../dom.js';
import { imageOf, pictureIn } from './pictures.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */

const MOST_CHARACTERS = 600;
const SHORT_TEXT = 40;
const DECIMAL = /^(-?\d+)(?:\.(\d+))?$/;
const DIGITS_OF_A_DOUBLE = 15;

/**
 * @param {Value} value
 * @param {Column} column
 */
export const isNumber = (value, column) =>
  typeof value === 'number' || (typeof value === 'bigint' && !isTruth(value, column)) || (typeof value === 'string' && column.inDigits && DECIMAL.test(value));

/**
 * @param {Value} value
 * @param {Column} column
 */
export const isTruth = (value, { kind }) => kind === 'boolean' && (value === 0n || value === 1n);

/** @param {string} digits */
export const outgrowsDouble = (digits) => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length > DIGITS_OF_A_DOUBLE;

/**
 * Zeros line up the amounts of a column that declares no places.
 * @param {Column[]} columns
 * @param {Value[][]} rows
 * @returns {Column[]}
 */
export function linedUp(columns, rows) {
  const placesOf = (/** @type {Value} */ value) => (typeof value === 'number' && /^-?\d+\.(\d{1,4})$/.exec(String(value))?.[1].length) || 0;
  return columns.map((column, index) => (column.decimals ? column : { ...column, decimals: Math.max(0, ...rows.map((row) => placesOf(row[index]))) }));
}

/**
 * A decimal of a file's that has passed through a double, which has too few digits for it.
 * @param {Value} value
 * @param {Column} column
 */
const mayBeRounded = (value, { kind }) => kind === 'decimal' && typeof value === 'number' && (outgrowsDouble(String(value)) || Math.abs(value) >= 10 ** DIGITS_OF_A_DOUBLE);

/**
 * All of it. A number gets its column's places, and loses no digit.
 * @param {Exclude<Value, null | Uint8Array>} value
 * @param {Column} column
 */
export function textOf(value, column) {
  if (isTruth(value, column)) return value ? 'yes' : 'no';
  if (!isNumber(value, column) || (typeof value === 'bigint' && column.kind !== 'decimal') || mayBeRounded(value, column)) return String(value);
  const places = column.decimals ?? 0;
  const isTiny = typeof value === 'number' && Math.abs(value) < 1e-6 && Number(value.toFixed(Math.min(places, 20))) === value;
  const [, whole, fraction = ''] = DECIMAL.exec(isTiny ? value.toFixed(Math.min(places, 20)) : String(value)) ?? [];
  const padded = fraction.padEnd(Math.max(places, typeof value === 'number' && column.kind !== 'decimal' ? 1 : 0), '0');
  return whole ? whole + (padded && `.${padded}`) : String(value);
}

/**
 * @param {Value} value
 * @param {Column} column
 * @param {'td' | 'dd'} tag A td has one line.
 */
export function cellFor(value, column, tag = 'td') {
  if (value === null) return make(tag, { className: 'null' }, 'NULL');
  if (value instanceof Uint8Array) {
    const picture = pictureIn(value);
    return make(tag, { className: 'blob' }, picture ? imageOf(picture) : '', counted(value.length, 'byte'));
  }
  const text = textOf(value, column);
  if (mayBeRounded(value, column)) return make(tag, { className: 'number', title: 'SQL keeps some 15 digits. The Rows tab of the file’s table has all.' }, `≈ ${text}`);
  if (isNumber(value, column)) return make(tag, { className: 'number' }, text);
  const start = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
  const shown = start.replace(/\r\n|[\r\n]/g, tag === 'td' ? ' ↵ ' : '\n');
  return make(tag, { className: (tag === 'td' ? shown.length > SHORT_TEXT || shown !== text : start !== text) ? 'long' : '' }, shown);
}
