// Filters, written in many ways, against SQL that says by other means what they mean. It needs no browser.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readFilter } from '../../ext/frontends/web/page/filter/filter.js';
import { inProject, scratchFolder } from './support.mjs';

let seed = 35;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const oneOf = (...choices) => choices[below(choices.length)];
const two = (number) => String(number).padStart(2, '0');

const LOCALES = { 'en-US': [',', '.'], 'en-GB': [',', '.'], 'de-DE': ['.', ','], 'fr-FR': [' ', ','] };
const MONTHS = ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December'];
const WORDS = [['Émile', 'emile'], ['König', 'konig'], ['Taquería', 'taqueria'], ['<none>', '<none>'], ["O'Hara 50%", "o'hara 50%"], ['Ёж [a]?', 'еж [a]?'], ['a_b', 'a_b'],
  ['Œuvre d’art', "oeuvre d'art"]];

// Each gives a value as it is typed, the SQL that makes a number of a cell, and its own such number.
function someDate(locale, name) {
  const [year, month, day] = [1996 + below(3), 1 + below(12), 1 + below(28)];
  const local = locale === 'en-US' ? `${month}/${day}/${year}` : [day, month, year].join(locale === 'de-DE' ? '.' : '/');
  const [typed, format, key] = oneOf(
    [`${year}`, '%Y', year],
    [oneOf(`${year}-${two(month)}`, `${month}/${year}`, `${MONTHS[month - 1]} ${year}`), '%Y%m', year * 100 + month],
    [oneOf(`${year}-${two(month)}-${two(day)}`, `${year}-${month}-${day}`, local, `${day} ${MONTHS[month - 1].slice(0, 3)} ${year}`,
      `${MONTHS[month - 1]} ${day}, ${year}`), '%Y%m%d', (year * 100 + month) * 100 + day]);
  return { typed, cell: `CAST(strftime('${format}', ${name}) AS INTEGER)`, key, rank: key * 100 ** (3 - format.length / 2) };
}

function someTime(_, name) {
  const [hour, minute] = [below(24), 15 * below(4)];
  const typed = oneOf(`${hour}:${two(minute)}`, `${two(hour)}:${two(minute)}:00`, `${hour % 12 || 12}:${two(minute)} ${hour < 12 ? 'am' : 'PM'}`);
  return { typed, cell: `CAST(strftime('%H%M', ${name}) AS INTEGER)`, key: hour * 100 + minute };
}

const someCents = () => (below(60) - 10) * 4025;

function someAmount(locale, name) {
  const [cents, [group, point]] = [someCents(), LOCALES[locale]];
  const whole = String(Math.trunc(Math.abs(cents) / 100)).replace(/\B(?=\d{3}$)/, oneOf(group, ''));
  const digits = whole + (cents % 100 === 0 ? oneOf('', `${point}00`) : point + two(Math.abs(cents) % 100));
  return { typed: (cents < 0 ? oneOf('-', '−') : '') + oneOf(digits, `$${digits}`, `${digits} €`), cell: `iif(typeof(${name}) = 'text', NULL, round(${name} * 100))`, key: cents };
}

function comparison(some) {
  const [a, b] = [some(), some()].sort((x, y) => (x.rank ?? x.key) - (y.rank ?? y.key));
  const [sign, operator] = oneOf(['', '='], ['=', '='], ['<', '<'], ['>', '>'], ['<=', '<='], ['>=', '>='], ['≥', '>='], ['≤', '<='], ['after ', '>'], ['under ', '<']);
  const meant = (value, how) => `${value.cell} ${how} ${value.key}`;
  return oneOf(
    [sign + oneOf('', ' ') + a.typed, meant(a, operator)],
    [oneOf('<> ', '≠', 'not ') + a.typed, `NOT coalesce(${meant(a, '=')}, 0)`],
    [`${a.typed} or > ${b.typed}`, `${meant(a, '=')} OR ${meant(b, '>')}`],
    [oneOf(`>= ${a.typed} and <= ${b.typed}`, `${a.typed}..${b.typed}`, `${a.typed} to ${b.typed}`, `between ${a.typed} and ${b.typed}`,
      `From ${a.typed} to ${b.typed}`, `${a.typed} - ${b.typed}`), `${meant(a, '>=')} AND ${meant(b, '<=')}`]);
}

function textFilter() {
  const [shown, plain] = oneOf(...WORDS);
  const typed = oneOf(shown, plain, shown.toUpperCase());
  const [holds, text] = [`coalesce(plain, '')`, `'${plain.replaceAll("'", "''")}'`];
  return oneOf([typed, `instr(${holds}, ${text})`], [`=${typed}`, `${holds} = ${text}`], [`<> ${typed}`, `${holds} <> ${text}`],
    [`${typed}*`, `instr(${holds}, ${text}) = 1`], [`*${typed}`, `substr(${holds}, -length(${text})) = ${text}`], ['=', `${holds} = ''`]);
}

const KINDS = { day: 'date', stamp: 'timestamp', clock: 'time', amount: 'decimal', flag: 'boolean', name: 'text' };

function someCase() {
  const locale = oneOf(...Object.keys(LOCALES));
  const [name, some] = oneOf(['day', someDate], ['stamp', someDate], ['stamp', someTime], ['clock', someTime], ['amount', someAmount], ['flag'], ['name']);
  const [typed, meant] = some ? comparison(() => some(locale, name))
    : name === 'name' ? textFilter() : oneOf([oneOf('yes', 'TRUE', '.T.'), 'flag = 1'], [oneOf('no', 'false', '0'), 'flag = 0'], ['=', 'flag IS NULL']);
  return { typed, locale, meant, ...readFilter({ name, kind: KINDS[name], decimals: 2 }, typed, locale) };
}

function someRow() {
  const day = () => `${1996 + below(3)}-${two(1 + below(12))}-${two(1 + below(28))}`;
  const clock = () => `${two(below(24))}:${two(15 * below(4))}:00`;
  const words = Array.from({ length: below(3) }, () => oneOf(...WORDS));
  const values = [day(), `${day()} ${clock()}`, clock(), (someCents() / 100).toFixed(2), oneOf('true', 'false')].map((value) => (below(10) === 0 ? '' : value));
  return [...values, ...[0, 1].map((form) => words.map((word) => word[form]).join(' '))].join(',');
}

test('a filter finds the rows that it means', (context) => {
  const path = join(scratchFolder(context), 'rows.csv');
  writeFileSync(path, ['day,stamp,clock,amount,flag,name,plain', ...Array.from({ length: 600 }, someRow), ''].join('\n'));
  const cases = Array.from({ length: 1500 }, someCase);
  assert.deepEqual(cases.filter(({ sql }) => !sql), []);
  // A file's table, and an ordinary one with values that do not fit their columns.
  const tables = ['file', 'odd'];
  const script = [`CREATE VIRTUAL TABLE file USING legacy_csv('${path}'); CREATE TABLE odd AS SELECT * FROM file;`,
    "INSERT INTO odd VALUES ('24/01/20', '24/01/20', 'noon', '***', '?', NULL, NULL);",
    ...cases.flatMap(({ sql, meant }) => tables.map((table) =>
      `SELECT ${[sql, meant].map((condition) => `(SELECT total(rowid * rowid) FROM ${table} WHERE ${condition})`).join(', ')};`))];
  const answers = execFileSync('sqlite3', ['-bail', '-cmd', `.load '${inProject('build/legacy')}'`], { input: script.join('\n'), encoding: 'utf8' })
    .trim().split('\n').map((line) => line.split('|'));
  assert.deepEqual(cases.filter((_, index) => answers.slice(2 * index, 2 * index + 2).some(([found, meant]) => found !== meant)).slice(0, 3), []);
  assert.ok(answers.filter(([found]) => Number(found) > 0).length > 2500);
});

test('it says what it has understood', () => {
  for (const [kind, locale, typed, words] of [
    ['date', 'en-US', '1/2/1998', 'is 2 January 1998'], ['date', 'en-GB', '1/2/1998', 'is 1 February 1998'],
    ['date', 'en-US', '1/2/1997 - 31/3/1997', 'is from 1 February 1997 to 31 March 1997'], ['date', 'de-DE', '<= märz 1997', 'is March 1997 or earlier'],
    ['date', 'en-US', '1996-1997', 'is from 1996 to 1997'], ['timestamp', 'en-US', '> 1997-01-02 9:30', 'is after 2 January 1997 09:30'],
    ['timestamp', 'en-US', '> 9:00', 'has a time that is after 09:00'], ['time', 'en-US', '10pm-6am', 'is from 22:00 to 06:00'],
    ['decimal', 'en-US', '1,000', 'is 1000'], ['decimal', 'de-DE', '1,000', 'is 1'], ['decimal', 'en-US', '32,38', 'is 32.38'],
    ['decimal', 'de-DE', '32.38', 'is 32.38'], ['decimal', 'en-US', '>=1 <5', 'is at least 1, and is under 5'], ['integer', 'en-US', '12,15', 'is 12, or is 15'],
    ['decimal', 'en-US', '1234567890123456.5', 'is 1234567890123456.5 (to 15 digits)'], ['blob', 'en-US', 'not empty', 'is not empty'],
    ['text', 'en-US', '<none>', 'contains “<none>”'], ['text', 'en-US', '=Bed and Breakfast', 'is “Bed and Breakfast”'],
    ['text', 'en-US', '"a or b*"', 'contains “a or b*”'], ['text', 'en-US', 'uk or usa', 'contains “uk”, or contains “usa”'],
    ['text', 'en-US', '=uk or usa', 'is “uk”, or is “usa”'], ['text', 'en-US', '<> uk or usa', 'is not “uk”, and is not “usa”'],
    ['integer', 'en-US', 'not 1 or 2', 'is not 1, and is not 2'], ['timestamp', 'en-US', '1430', 'is the year 1430'],
    ['integer', 'en-US', '200-100', '“200-100” runs backwards: start with its lower end.'], ['date', 'en-US', '> 1/2/98', '“> 1/2/98” needs all four digits of the year.'],
    ['text', 'en-US', '> 100', 'as a number is over 100'], ['text', 'en-US', '>= m and < p', 'sorts no earlier than “m”, and sorts before “p”']]) {
    assert.equal(readFilter({ name: 'a', kind }, typed, locale).words, words, typed);
  }
});

test('it refuses what it cannot read', () => {
  for (const [kind, ...texts] of [
    ['date', '1/1/98', '1997-02-30', '1997-13', '0/1997', '> 9:00', '1998 to 1997', '97', '>', '1997 and 1998', 'ju 1997'],
    ['decimal', 'abc', '5%', '1,2,3.4.5', '200-100', '5-', '> 1 or', '--5', "1' OR 1"], ['time', '25:00', '9:60', '13pm'],
    ['boolean', 'maybe', '> yes'], ['blob', '5'], ['text', '>']]) {
    for (const typed of texts) assert.equal(readFilter({ name: 'a', kind }, typed, 'en-US').sql, '', typed);
  }
});
