// Reads what is typed under a column's name, by the column's kind.
import { quotedName } from '../sql_text.js';
import { readComparisons, readEmptiness } from './comparisons.js';
import { dateScales, timeScale } from './moments.js';
import { numberScale } from './numbers.js';
import { readText } from './text.js';

/** @import { Column } from '../sql_text.js' */
/** @import { Reading, Scale } from './comparisons.js' */

const NUMBER_EXAMPLES = '100, > 100 or 100-200';
/** @type {Record<string, [noun: string, examples: string]>} */
const KINDS = {
  integer: ['a number', NUMBER_EXAMPLES],
  decimal: ['a number', NUMBER_EXAMPLES],
  real: ['a number', NUMBER_EXAMPLES],
  date: ['a date', '1997, <= 1997-06 or 1997-01-01 to 1997-01-31'],
  timestamp: ['a date or time', '1997-01-31, <= 1997-06 or > 9:00'],
  time: ['a time', '> 9:00 or 9:00-17:00'],
  boolean: ['yes or no', 'yes or no'],
  blob: ['a test for bytes', 'empty or not empty'],
};
const TEXT_EXAMPLES = 'a part of the text, its start*, =all of it, this or that, or a range 10..20';
const TRUTHS = { 1: /^(y|yes|\.?t\.?|true|1|on|ja?|wahr|oui|vrai|s|s[iíì]m?)$/, 0: /^(n|no|\.?f\.?|false|0|off|nein|falsch|non|faux|n[aã]o)$/ };

/**
 * @param {string} subject
 * @returns {Scale}
 */
const truthScale = (subject) => ({
  subject,
  read(text) {
    const [truth] = Object.entries(TRUTHS).find(([, words]) => words.test(text)) ?? [];
    return truth === undefined ? undefined : { first: truth, last: truth, words: truth === '1' ? 'yes' : 'no' };
  },
});

/**
 * The ways in which a column's values may be written, the likeliest first.
 * @param {Column} column
 * @param {string} locale
 * @returns {Scale[]}
 */
function scalesFor(column, locale) {
  const name = quotedName(column.name);
  switch (column.kind) {
    case 'date': return dateScales(name, locale, false);
    case 'timestamp': return [...dateScales(name, locale, true), timeScale(name, true)];
    case 'time': return [timeScale(name, false)];
    case 'boolean': return [truthScale(name)];
    case 'blob': return [{ subject: name, read: () => undefined }];
    default: return [numberScale(name, locale, column)];
  }
}

/**
 * @param {Scale[]} scales
 * @param {string} text
 */
const firstReading = (scales, text) => scales.map((scale) => readComparisons(scale, text)).find(Boolean);

/**
 * @param {Column} column
 * @param {Scale[]} scales None of them reads the text.
 * @param {string} text
 */
function faultOf({ kind }, scales, text) {
  const [noun, examples] = KINDS[kind];
  const eitherWay = scales.map((scale) => ({ ...scale, order: scale.order && { ...scale.order, isRising: () => true } }));
  if (firstReading(eitherWay, text)) return 'runs backwards: start with its lower end';
  const withCenturies = text.replace(/(?<![\d/.-])(\d\d?([-/.])\d\d?\2)(\d\d)\b/g, (_, start, mark, year) => `${start}19${year}`);
  return firstReading(scales, withCenturies) ? 'needs all four digits of the year' : `cannot be read as ${noun}. Try ${examples}`;
}

/** @param {Column} column */
export const hintFor = ({ kind }) => `Type ${KINDS[kind]?.[1] ?? TEXT_EXAMPLES}. A lone = finds empty cells.`;

/**
 * @param {Column} column
 * @param {string} typed Not blank.
 * @param {string} locale It settles day and month, and what 1,000 is.
 * @returns {Reading} Without SQL if it is refused; the words then say why.
 */
export function readFilter(column, typed, locale) {
  const text = typed.trim().replaceAll('≥', '>=').replaceAll('≤', '<=').replace(/≠|^!=/g, '<>');
  const scales = KINDS[column.kind] && scalesFor(column, locale);
  const reading = readEmptiness(quotedName(column.name), text) ?? (scales ? firstReading(scales, text) : readText(column, text, locale));
  return reading ?? { sql: '', words: `“${typed.trim()}” ${scales ? faultOf(column, scales, text) : 'lacks the text to look for'}.` };
}
