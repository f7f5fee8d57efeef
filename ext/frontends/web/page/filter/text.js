// Filters on text, which heed neither letter case nor accents.
import { quotedName, quotedText } from '../sql_text.js';
import { hasAll, joined, readComparisons } from './comparisons.js';
import { numberScale } from './numbers.js';

/** @import { Column } from '../sql_text.js' */
/** @import { Reading } from './comparisons.js' */

/** @type {Record<string, string>} */
const PHRASES = { '<': 'sorts before', '<=': 'sorts no later than', '>': 'sorts after', '>=': 'sorts no earlier than' };
const IN_QUOTES = /^["“„](.*)["”“]$/s;

// legacy_fold keeps these, but a dictionary has them as what people type for them.
const SPELLINGS = Object.entries({ æ: 'ae', œ: 'oe', '’': "'" });

/**
 * SQL for a text as it is compared and sorted.
 * @param {string} subject
 * @param {string} [typed] What it is compared with, so that only the spellings in that are seen to.
 */
export function inDictionaryForm(subject, typed) {
  const needed = SPELLINGS.filter((forms) => typed === undefined || forms.some((form) => typed.toLowerCase().includes(form)));
  return needed.reduce((sql, forms) => `replace(${sql}, ${forms.map(quotedText).join(', ')})`, `legacy_fold(${subject})`);
}

/**
 * @param {string} subject
 * @param {string} typed
 */
const bothForms = (subject, typed) => [subject, quotedText(typed)].map((sql) => inDictionaryForm(sql, typed));

/**
 * @param {string} name As SQL.
 * @param {string} text
 * @param {boolean} isNegated
 * @returns {Reading}
 */
function readPattern(name, text, isNegated) {
  const [, before, middle, after] = /^(\**)(.*?)(\**)$/s.exec(text) ?? [];
  const [verb, rest] = middle.includes('*') ? ['fit', ''] : before && after ? ['contain', ''] : [before ? 'end' : 'start', ' with'];
  const sql = bothForms(`trim(${name})`, text.replace(/[?[]/g, '[$&]')).join(' GLOB ');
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
  if (PHRASES[operator]) {
    return { sql: `${inDictionaryForm(name)} ${operator} ${inDictionaryForm(quotedText(text), text)} AND ${name} <> ''`, words: `${PHRASES[operator]} “${text}”` };
  }
  if (!quoted && text.includes('*') && /[^*]/.test(text)) return readPattern(name, text, operator === '<>');
  if (operator === '') return { sql: `instr(${bothForms(name, text).join(', ')})`, words: `contains “${text}”` };
  const is = operator === '<>' ? 'is not' : 'is';
  return { sql: bothForms(`trim(${name})`, text).join(` ${is.toUpperCase()} `), words: `${is} “${text}”` };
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
 * "Bed and Breakfast" is one text: "and" joins only what starts with an operator. An = or <> holds for what follows
 * "or" too, so "<> a or b" is neither.
 * @param {Column} column
 * @param {string} text
 * @param {string} locale
 * @returns {Reading | undefined}
 */
export function readText(column, text, locale) {
  const name = quotedName(column.name);
  if (IN_QUOTES.test(text.replace(/^(<>|=)\s*/, '')) && !/["”] (or|and) /i.test(text)) return readTerm(name, text);
  const [operator] = /^(<>|=)?/.exec(text) ?? [''];
  const parts = text.split(/ or +/i);
  const isNeither = operator === '<>' && !parts.slice(1).some((each) => /^[<>=]/.test(each));
  const readings = parts.map((each) => {
    const terms = (/^[<>=]/.test(each) ? each : operator + each).split(/ and (?=[<>=])/i).map((term) => readTerm(name, term.trim()));
    return hasAll(terms) ? joined(terms, 'and') : undefined;
  });
  return readAsNumbers(column, text, locale) ?? (hasAll(readings) ? joined(readings, isNeither ? 'and' : 'or') : undefined);
}
