// The grammar of filters on all but text: values, comparisons and ranges, joined by "and" and "or".

/** @typedef {{ sql: string, words: string }} Reading The words follow the column's name. */

/**
 * @typedef {object} Bound A value, or a span such as a month.
 * @property {string} first As SQL.
 * @property {string} last As SQL.
 * @property {string} [end] The last that equals it, if that is not `last`: 9:00:30 is 9:00, and also after 9:00.
 * @property {string} words
 */

/**
 * @typedef {object} Scale One way to write a column's values.
 * @property {string} subject The SQL that is compared.
 * @property {(text: string) => Bound | undefined} read
 * @property {Order} [order]
 * @property {string} [lead] Words that come before all others.
 */

/**
 * @typedef {object} Order
 * @property {Record<string, string>} phrases For each of <, <=, > and >=, with _ for the value.
 * @property {(first: string, last: string) => boolean} isRising
 * @property {string} guard Holds for the scale's own values. SQLite would order the others too, such as '***' above all numbers.
 * @property {boolean} [isCircle] A range may then pass its end.
 */

const OPERATORS = Object.entries({
  '<>': /^(<>|!=|(is )?not )/,
  '<=': /^(<=|=<|(until|up to|to|through|at most) )/,
  '>=': /^(>=|=>|(since|from|at least) )/,
  '<': /^(<|(before|under|below|less than) )/,
  '>': /^(>|(after|over|above|more than|greater than) )/,
  '=': /^(==?|(is|on|in|at) )?/,
});
const EMPTY = /^(empty|blank|null|none)$/;

/**
 * @param {Reading[]} readings
 * @param {'and' | 'or'} word
 * @returns {Reading}
 */
export function joined(readings, word) {
  const sql = readings.map((each) => each.sql).join(` ${word.toUpperCase()} `);
  return { sql: word === 'or' && readings.length > 1 ? `(${sql})` : sql, words: readings.map((each) => each.words).join(`, ${word} `) };
}

/**
 * @template Item
 * @param {(Item | undefined)[]} items
 * @returns {items is Item[]}
 */
export const hasAll = (items) => items.every((item) => item !== undefined);

/**
 * For a lone = or <>.
 * @param {string} subject
 * @param {string} text
 * @returns {Reading | undefined}
 */
export const readEmptiness = (subject, text) => (text === '=' || text === '<>'
  ? { sql: `coalesce(length(${subject}), 0) ${text} 0`, words: text === '=' ? 'is empty' : 'is not empty' } : undefined);

/**
 * @param {Scale} scale
 * @param {string} text
 * @returns {Reading | undefined} Nothing if it runs backwards, or can be split in two ways.
 */
function readRange({ subject, read, order }, text) {
  const splitsAt = (/** @type {RegExp} */ marks) => [...text.matchAll(marks)]
    .map(({ 0: mark, index }) => [text.slice(0, index), text.slice(index + mark.length)].map((end) => read(end.trim()))).filter(hasAll);
  // A bare hyphen may also lie inside a date.
  const splits = [/\.{2,3}| (to|through|until|-) /g, /-/g].map(splitsAt).find((found) => found.length > 0) ?? [];
  if (!order || splits.length !== 1) return undefined;
  const [[low, high]] = splits;
  const words = `from ${low.words} to ${high.words}`;
  if (order.isRising(low.first, high.last)) return { sql: `${subject} BETWEEN ${low.first} AND ${high.last} AND ${order.guard}`, words };
  return order.isCircle ? { sql: `(${subject} >= ${low.first} OR ${subject} <= ${high.last}) AND ${order.guard}`, words } : undefined;
}

/**
 * @param {Scale} scale
 * @param {string} text
 * @returns {Reading | undefined}
 */
function readValueOrRange(scale, text) {
  const { subject, order } = scale;
  const bound = scale.read(text);
  if (!bound) return readRange(scale, text);
  const { first, last, end = last, words } = bound;
  return { sql: first === end ? `${subject} = ${first}` : `${subject} BETWEEN ${first} AND ${end} AND ${order?.guard}`, words };
}

/**
 * @param {Scale} scale
 * @param {string} term
 * @returns {Reading & { operator: string } | undefined}
 */
function readTerm(scale, term) {
  const spelt = term.replace(/^from (?=.* (to|through|until) )/, '').replace(/^\.{2,3}/, '<=').replace(/^(.+?)(\.{2,3}|\+)$/, '>=$1');
  const [operator, start] = OPERATORS.find(([, pattern]) => pattern.test(spelt)) ?? ['', /^/];
  const text = spelt.replace(start, '').trim();
  if (operator === '=' || operator === '<>') {
    const emptiness = EMPTY.test(text) && readEmptiness(scale.subject, operator);
    if (emptiness) return { ...emptiness, operator };
    const found = readValueOrRange(scale, text);
    return found && (operator === '='
      ? { operator, sql: found.sql, words: `is ${found.words}` } : { operator, sql: `(${found.sql}) IS NOT 1`, words: `is not ${found.words}` });
  }
  const { subject, order } = scale;
  const bound = scale.read(text);
  return order && bound && {
    operator,
    sql: `${subject} ${operator} ${operator === '<' || operator === '>=' ? bound.first : bound.last} AND ${order.guard}`,
    words: order.phrases[operator].replace('_', bound.words),
  };
}

/**
 * @param {Scale} scale
 * @param {string} text
 * @returns {Reading | undefined}
 */
function readAlternative(scale, text) {
  const terms = text.replace(/between (.+?) and /g, '$1 to ').split(/ and |&+|(?<=[\d.\p{Sc}m]),? ?(?=[<>!])/u).map((term) => readTerm(scale, term.trim()));
  // "100 and 200" would find nothing.
  if (hasAll(terms)) return terms.filter(({ operator }) => operator === '=').length > 1 ? undefined : joined(terms, 'and');
  const listed = text.split(',').map((term) => readTerm(scale, term.trim()));
  return hasAll(listed) && listed.every(({ operator }) => operator === '=') ? joined(listed, 'or') : undefined;
}

/**
 * @param {Scale} scale
 * @param {string} typed
 * @returns {Reading | undefined} Nothing unless all of it is understood.
 */
export function readComparisons(scale, typed) {
  const text = typed.normalize('NFKC').toLowerCase().replace(/[\u2010-\u2015\u2212]/g, '-').replace(/\s+/g, ' ');
  const parts = text.split(/ or |;|\|+/).map((each) => each.trim());
  // "not 1 or 2" means neither.
  const isNeither = OPERATORS[0][1].test(parts[0]) && parts.slice(1).every((each) => readTerm(scale, each)?.operator === '=' && each[0] !== '=');
  const readings = parts.map((each, index) => readAlternative(scale, isNeither && index > 0 ? `<>${each}` : each));
  if (!hasAll(readings)) return undefined;
  const { sql, words } = joined(readings, isNeither ? 'and' : 'or');
  return { sql, words: (scale.lead ?? '') + words };
}
