// How a value is shown.
import { counted, make } from '../dom.js';
import { DIGITS_OF_A_DOUBLE, outgrowsDouble } from '../filter/numbers.js';
import { imageOf, pictureIn } from './pictures.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */

const MOST_CHARACTERS = 600;
const SHORT_TEXT = 40;
const DECIMAL = /^(-?\d+)(?:\.(\d+))?$/;
const PLACES_OF_MONEY = 4;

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

/**
 * Zeros line up the amounts of a column that declares no places.
 * @param {Column[]} columns
 * @param {Value[][]} rows
 * @returns {Column[]}
 */
export function linedUp(columns, rows) {
  return columns.map((column, index) => {
    if (column.decimals) return column;
    const texts = rows.flatMap(({ [index]: value }) => (typeof value === 'number' ? [textOf(value, column)] : []));
    const places = texts.map((text) => DECIMAL.exec(text)?.[2]?.length ?? 0).filter((count) => count <= PLACES_OF_MONEY);
    return { ...column, decimals: Math.max(0, ...places) };
  });
}

/**
 * A decimal of a file's that has passed through a double, which has too few digits for it.
 * @param {Value} value
 * @param {Column} column
 */
const mayBeRounded = (value, { kind, decimals = 0 }) => kind === 'decimal' && typeof value === 'number' &&
  (outgrowsDouble(String(value)) || Math.abs(value) * 10 ** Math.min(decimals, PLACES_OF_MONEY) >= 10 ** DIGITS_OF_A_DOUBLE);

/**
 * A sum of cents comes as 832.3399999999999.
 * @param {number} real
 */
function withoutNoise(real) {
  const rounded = Number(real.toPrecision(DIGITS_OF_A_DOUBLE));
  return rounded === Number(real.toPrecision(DIGITS_OF_A_DOUBLE - 3)) ? rounded : real;
}

/**
 * All of it. A number gets its column's places, and one from a file loses no digit.
 * @param {Exclude<Value, null | Uint8Array>} value
 * @param {Column} column
 */
export function textOf(value, column) {
  if (isTruth(value, column)) return value ? 'yes' : 'no';
  if (!isNumber(value, column) || (typeof value === 'bigint' && column.kind !== 'decimal') || mayBeRounded(value, column)) return String(value);
  const places = column.decimals ?? 0;
  let digits = String(value);
  if (typeof value === 'number') {
    const real = column.isComputed ? withoutNoise(value) : value;
    const fixed = real.toFixed(Math.min(places, 20));
    digits = Math.abs(real) < 1e-6 && Number(fixed) === real ? fixed : String(real);
  }
  const [, whole, fraction = ''] = DECIMAL.exec(digits) ?? [];
  const padded = fraction.padEnd(Math.max(places, typeof value === 'number' && column.kind !== 'decimal' ? 1 : 0), '0');
  return whole ? whole + (padded && `.${padded}`) : digits;
}

/**
 * @param {Value} value
 * @param {Column} column
 * @param {'td' | 'dd'} tag A td has one line.
 */
export function cellFor(value, column, tag = 'td') {
  if (value === null) return make(tag, { className: ['integer', 'decimal', 'real'].includes(column.kind) ? 'null number' : 'null' }, 'NULL');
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
