// Filters on text, which heed neither letter case nor accents.
import { quotedName, quotedText } from '../sql_text.js';
import { hasAll, joined, readComparisons } from './comparisons.js';
import { numberScale } from './numbers.js';

/** @import { Column } from '../sql_text.js' */
/** @import { Reading } from './comparisons.js' */

/** @type {Record<string, string>} */
const PHRASES = { '<': 'sorts before', '<=': 'sorts no later than', '>': 'sorts after', '>=': 'sorts no earlier than' };
const IN_QUOTES = /^["“„](.*)["”“]$/s;

/** @param {string} text */
const folded = (text) => `legacy_fold(${quotedText(text)})`;

/**
 * @param {string} name As SQL.
 * @param {string} text
 * @param {boolean} isNegated
 * @returns {Reading}
 */
function readPattern(name, text, isNegated) {
  const [, before, middle, after] = /^(\**)(.*?)(\**)$/s.exec(text) ?? [];
  const [verb, rest] = middle.includes('*') ? ['fit', ''] : before && after ? ['contain', ''] : [before ? 'end' : 'start', ' with'];
  const sql = `legacy_fold(trim(${name})) GLOB ${folded(text.replace(/[?[]/g, '[$&]'))}`;
  const words = `${isNegated ? `does not ${verb}` : `${verb}s`}${rest} “${verb === 'fit' ? text : middle}”`;
  return { sql: isNegated ? `(${sql}) IS NOT 1` : sql, words };
}

/**
 * @param {string} name As SQL.
 * @param {string} term
 * @returns {Reading | undefined}
 */
function readTerm(name, term) {
  // <none> is no comparison.
  const [, operator = '', written] = /^(<>|<=|>=|==?|<(?!.*>)|>)?\s*(.*)$/s.exec(term) ?? [];
  const [, quoted] = IN_QUOTES.exec(written) ?? [];
  const text = quoted ?? written;
  if (text === '') return undefined;
  if (PHRASES[operator]) return { sql: `legacy_fold(${name}) ${operator} ${folded(text)} AND ${name} <> ''`, words: `${PHRASES[operator]} “${text}”` };
  if (!quoted && text.includes('*') && /[^*]/.test(text)) return readPattern(name, text, operator === '<>');
  if (operator === '') return { sql: `instr(legacy_fold(${name}), ${folded(text)})`, words: `contains “${text}”` };
  const is = operator === '<>' ? 'is not' : 'is';
  return { sql: `legacy_fold(trim(${name})) ${is.toUpperCase()} ${folded(text)}`, words: `${is} “${text}”` };
}

/**
 * Old programs keep many numbers as text, where 9 would sort after 100.
 * @param {Column} column
 * @param {string} text
 * @param {string} locale
 */
function readAsNumbers(column, text, locale) {
  const name = quotedName(column.name);
  const number = `CAST(${name} AS NUMERIC)`;
  const compares = /^(<(?!>)|>|between )|\d ?\.\. ?[-\d]/i.test(text) && !/ or |[;|]|<>/i.test(text);
  const reading = compares ? readComparisons(numberScale(number, locale, column, `${name} = ${number}`), text) : undefined;
  return reading && { ...reading, words: `as a number ${reading.words}` };
}

/**
 * "Bed and Breakfast" is one text: "and" joins only what starts with an operator, and so does "or" after one.
 * @param {Column} column
 * @param {string} text
 * @param {string} locale
 * @returns {Reading | undefined}
 */
export function readText(column, text, locale) {
  const name = quotedName(column.name);
  if (IN_QUOTES.test(text.replace(/^(<>|=)\s*/, '')) && !/["”] (or|and) /i.test(text)) return readTerm(name, text);
  const alternatives = text.split(/^[<>=]/.test(text) ? / or (?=[<>=])/i : / or /i).map((alternative) => {
    const terms = alternative.split(/ and (?=[<>=])/i).map((term) => readTerm(name, term.trim()));
    return hasAll(terms) ? joined(terms, 'and') : undefined;
  });
  return readAsNumbers(column, text, locale) ?? (hasAll(alternatives) ? joined(alternatives, 'or') : undefined);
}
