// Filters, sorting and digits, and the user's place among them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { User, dbf, fixture, hugeDbf, scratchFolder } from './support.mjs';
import { browser, user } from './visit.mjs';

const scrolling = () => user.page.locator('#table-grid .rows').evaluate((frame) => frame.scrollTop);

test('filters are listed in words, refused if they cannot be read, and cleared at once', async () => {
  await user.samples();
  await user.filter('MAKER', 'topferei weiss');
  await user.filter('ADDED', '<= 1991-02');
  assert.deepEqual(await user.inForce(), ['MAKER contains “topferei weiss”', 'ADDED is February 1991 or earlier']);
  const rows = await user.rows();
  assert.ok(rows.length > 0 && rows.every((row) => row[3] === 'Töpferei Weiß' && row[5] < '1991-03'));
  await user.filter('PRICE', 'cheap');
  assert.match((await user.inForce())[1], /^PRICE: “cheap” cannot be read as a number/);
  assert.deepEqual([await user.rows(), await user.page.getByRole('button', { name: 'Parquet' }).isDisabled()], [[], true]);
  await user.click('Clear all');
  assert.deepEqual([await user.summary(), await user.filterBox('MAKER').inputValue()], ['Rows 1 to 100 of 118', '']);
});

test('the browser\'s language settles day and month', async () => {
  const german = await User.arrive(browser, { locale: 'de-DE' });
  for (const [each, days] of [[user, ['1999-02-15', '1999-02-16']], [german, []]]) {
    await each.samples();
    await each.showTable('loans');
    await each.filter('lent_on', '> 1/5/1999');
    assert.deepEqual(await each.column(3), days);
  }
  await german.leave();
});

test('a column of the user\'s own is filtered by what it holds', async () => {
  await user.samples();
  await user.sql("CREATE VIEW due AS SELECT date(lent_on, '+14 days') AS day, loan_number * 0.1 + 0.2 AS fee FROM loans");
  await user.showTable('due');
  await user.filter('day', 'March 1999');
  await user.filter('fee', '<= $0.30');
  assert.deepEqual(await user.rows(), [['3', '1999-03-02', '0.3']]);
});

test('text sorts as in a dictionary, and decimals keep their places and digits', async () => {
  await user.choose([{ name: 't.dbf', buffer: dbf({ A: 5 }, [['Zebra'], ['\xc9mile'], ['apple'], ['Fox'], ['\xc6gir']]) }]);
  await user.click('A text');
  assert.deepEqual(await user.column(1), ['Ægir', 'apple', 'Émile', 'Fox', 'Zebra']);
  await user.choose(['dbisam/types.dat', 'dbisam/types.blb'].map(fixture));
  await user.filter('Exact', '-12345678901234567.8901');
  assert.deepEqual(await user.column(12), ['-12345678901234567.8901']);
  assert.deepEqual(await user.sql('SELECT exact FROM types LIMIT 1'), [['≈ -12345678901234568']]);
  await user.chooseFolder(fixture('library'));
  await user.filter('price', '7');
  assert.deepEqual([await user.column(4), await user.sql('SELECT price FROM books WHERE price = 7')], [['7.00'], [['7.00']]]);
});

test('filters, sorting, the page and scrolling outlast another table, another tab and a setting', async () => {
  await user.samples();
  await user.filter('PRICE', '> 3.5');
  await user.click('NAME text');
  await user.click('Last');
  await user.cell(60, 2).click();
  const place = async () => [await user.inForce(), await user.summary(), await scrolling(), await user.page.locator('td[aria-selected]').first().textContent()];
  const before = await place();
  assert.ok(before[2] > 1000);
  await user.showTable('books');
  assert.deepEqual(await user.inForce(), []);
  await user.showTable('products');
  assert.deepEqual(await place(), before);
  await user.sql('CREATE TABLE mine(x)');
  await user.click('Rows', 'tab');
  await user.page.waitForFunction(() => document.querySelector('#table-grid .rows').scrollTop > 0);
  assert.deepEqual(await place(), before);
  await user.awaitWork(() => user.page.getByLabel('Salvage').check());
  assert.deepEqual(await place(), before);
});

test('a cancelled sort goes back to what was shown, and is not run again', async (context) => {
  await user.choose([hugeDbf(scratchFolder(context)).path]);
  await user.sql('SELECT 7');
  await user.click('Rows', 'tab');
  await user.click('Next');
  await user.page.getByRole('button', { name: 'A text' }).click();
  await user.click('Cancel');
  assert.deepEqual([await user.summary(), (await user.column(0))[0], await user.inForce()], ['Rows 101 to 200', '101', []]);
  await user.filterBox('A').fill('nowhere');
  await user.page.getByRole('button', { name: 'Cancel' }).waitFor();
  await user.awaitWork(() => user.press('Escape'));
  assert.deepEqual([await user.summary(), await user.filterBox('A').inputValue()], ['Rows 101 to 200', '']);
  await user.filter('#', '5-7');
  assert.deepEqual(await user.column(0), ['5', '6', '7']);
  await user.click('SQL', 'tab');
  await user.download('CSV', 'Download the result');
});

test('a newer filter drops the scan before it, and the count holds up no rows', async (context) => {
  await user.choose([hugeDbf(scratchFolder(context)).path]);
  const dropped = once(user.page.workers().at(-1), 'close');
  await user.filterBox('A').fill('nowhere');
  await user.page.locator('progress[value]').waitFor();
  await user.filterBox('A').fill('<> record 1');
  await dropped;
  await user.page.locator('.counting').waitFor();
  await user.page.getByRole('button', { name: 'Next' }).click();
  await user.page.locator('.counting', { hasText: /^Rows 101 to 200$/ }).waitFor();
  await user.filter('#', '< 1000');
  assert.equal(await user.summary(), 'Rows 1 to 100 of 998');
});
