// Dates and times as people write them. A year, a month or a day stands for all of itself.

/** @import { Bound, Order, Scale } from './comparisons.js' */

const TIME = /^(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,](\d{1,3}))?)?)?(?: ?([ap])\.?m\.?)?$/;
const PHRASES = { '<': 'is before _', '<=': 'is _ or earlier', '>': 'is after _', '>=': 'is _ or later' };

/**
 * @param {number | string} number
 * @param {number} width
 */
const padded = (number, width = 2) => String(number).padStart(width, '0');

/** @param {string} locale */
const monthsIn = (locale) => Array.from({ length: 12 }, (_, month) =>
  new Date(Date.UTC(2000, month)).toLocaleString(locale, { month: 'long', timeZone: 'UTC', calendar: 'gregory' }));

const MONTHS = monthsIn('en');

/**
 * @param {number} year
 * @param {number} month From 1.
 */
const daysIn = (year, month) => new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();

/**
 * @param {string} subject
 * @param {string} start What each value starts with, for GLOB.
 * @returns {Order}
 */
const orderOf = (subject, start) => ({ phrases: PHRASES, isRising: (first, last) => first <= last, guard: `${subject} GLOB '${start}*'` });

/**
 * @param {string} text
 * @param {string} day What stands before the time in a value.
 * @returns {Bound | undefined}
 */
function readTime(text, day = '') {
  const [, hours, minutes, seconds, fraction, half] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const thousandths = Number(fraction) > 0 ? `.${fraction.padEnd(3, '0')}` : '';
  const time = `${padded(hour)}:${minutes ?? '00'}:${seconds ?? '00'}${thousandths}`;
  if (!/^(([01]\d|2[0-3]):[0-5]\d:[0-5]\d|24:00:00$)/.test(time) || (half && Number(hours) > 12)) return undefined;
  const end = fraction ? time : `${padded(hour)}:${minutes ?? 59}:${seconds ?? 59}.999`;
  return { first: `'${day}${time}'`, last: `'${day}${time}'`, end: `'${day}${end}'`, words: seconds ? time : time.slice(0, 5) };
}

/**
 * @param {string} text
 * @param {boolean} isDayFirst
 * @param {string[][]} names The months', in each language.
 * @returns {number[] | undefined} The year, and as many of month and day as are given.
 */
function partsOfDate(text, isDayFirst, names) {
  const [word] = /\p{L}{3,}/u.exec(text) ?? [];
  if (word) {
    const months = new Set(names.flatMap((list) => list.flatMap((name, index) => (name.toLowerCase().startsWith(word) ? [index + 1] : []))));
    const rest = text.replace(word, ' ').replace(/(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b|[-/.,]/g, ' ').trim();
    const [, day, year] = /^(?:(\d{1,2}) +)?(\d{4})$/.exec(rest) ?? [];
    return year && months.size === 1 ? [year, ...months, day].filter(Boolean).map(Number) : undefined;
  }
  const yearFirst = /^(\d{4})(?:[-/.](\d{1,2})(?:[-/.](\d{1,2}))?)?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return yearFirst.slice(1).filter(Boolean).map(Number);
  const [, first, mark, second, year] = /^(\d{1,2})([-/.]) ?(?:(\d{1,2})\2 ?)?(\d{4})$/.exec(text) ?? [];
  // Those who write dates with dots put the day first.
  return year ? [year, ...(isDayFirst || mark === '.' ? [second, first] : [first, second])].filter(Boolean).map(Number) : undefined;
}

/**
 * @param {number[]} parts
 * @param {string | undefined} time
 * @param {boolean} hasTimes
 * @returns {Bound | undefined}
 */
function boundOf([year, month, day], time, hasTimes) {
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return undefined;
  const first = `${padded(year, 4)}-${padded(month ?? 1)}-${padded(day ?? 1)}`;
  const last = `${padded(year, 4)}-${padded(month ?? 12)}-${padded(day ?? daysIn(year, month ?? 12))}`;
  // 1430 may have been meant as a time.
  const words = [day, MONTHS[month - 1], !month && (year < 1900 || year > 2100) && 'the year', padded(year, 4)].filter(Boolean).join(' ');
  if (!time) return { first: `'${first}'`, last: `'${last}${hasTimes ? ' 24:00' : ''}'`, words };
  const moment = hasTimes && day ? readTime(time, `${first} `) : undefined;
  return moment && { ...moment, words: `${words} ${moment.words}` };
}

/**
 * With day and month in the locale's order, and then in the other, for what the first cannot read.
 * @param {string} subject
 * @param {string} locale
 * @param {boolean} hasTimes
 * @returns {Scale[]}
 */
export function dateScales(subject, locale, hasTimes) {
  const fields = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type);
  const isDayFirst = fields.indexOf('day') < fields.indexOf('month');
  const names = [MONTHS, monthsIn(locale)];
  return [isDayFirst, !isDayFirst].map((dayFirst) => ({
    subject,
    order: orderOf(subject, '????-'),
    read(text) {
      const [, date = text, time] = /^(.*\d)(?:,? |t)(\d{1,2}(?:[:h]| ?[ap]\.?m).*)$/.exec(text) ?? [];
      const parts = partsOfDate(date, dayFirst, names);
      return parts && boundOf(parts, time, hasTimes);
    },
  }));
}

/**
 * @param {string} name The column's, as SQL.
 * @param {boolean} hasDates A bare number is then no hour.
 * @returns {Scale}
 */
export function timeScale(name, hasDates) {
  const subject = hasDates ? `substr(${name}, 12)` : name;
  return {
    subject,
    order: { ...orderOf(subject, '??:'), isCircle: true },
    lead: hasDates ? 'has a time that ' : '',
    read: (text) => (hasDates && /^\d+$/.test(text) ? undefined : readTime(text)),
  };
}
