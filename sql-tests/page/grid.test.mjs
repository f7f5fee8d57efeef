// Wide tables, the keyboard and copying.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dbf, fixture } from './support.mjs';
import { user } from './visit.mjs';

const NAMES = Array.from({ length: 250 }, (_, index) => `F${index + 1}_X`);
const WIDE = {
  name: 'wide.dbf',
  buffer: dbf(Object.fromEntries(NAMES.map((name) => [name, 8])), Array.from({ length: 101 }, (_, row) => NAMES.map((_, column) => `${row + 1}:${column + 1}`))),
};

const focused = () => user.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

/** Nothing lies over its corners. */
const isInFullView = (cell) => cell.evaluate((element) => {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return [[left + 2, top + 2], [right - 3, bottom - 3]].every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
});

async function copy() {
  await user.page.evaluate(() => window.addEventListener('copy', ({ clipboardData }) => {
    window.copied = ['text/plain', 'text/html'].map((type) => clipboardData.getData(type));
  }, { once: true }));
  await user.press('Control+c');
  return user.page.evaluate(() => window.copied);
}

test('a grid is one tab stop, and its focused cell is in full view', async () => {
  await user.choose([WIDE]);
  await user.page.getByRole('button', { name: 'Record', exact: true }).focus();
  for (const [key, text] of [['Tab', '1'], ['End', '1:250'], ['Control+End', '100:250'], ['ArrowLeft', '100:249'], ['Control+ArrowUp', '1:249'],
    ['ArrowUp', 'Filter F249_X'], ['ArrowLeft', 'Filter F248_X'], ['ArrowUp', 'F248_X text'], ['Control+Home', '1'], ['Control+ArrowDown', '100'], ['Tab', 'Next']]) {
    await user.press(key);
    assert.deepEqual([key, await focused(), await isInFullView(user.page.locator(':focus'))], [key, text, true]);
  }
  await user.press('Shift+Tab', 'End', ...Array(20).fill('ArrowLeft'));
  assert.ok(await isInFullView(user.page.locator(':focus')) && await isInFullView(user.cell(99, 0)));
  for (const [key, text, index] of [['ArrowDown', '101:230', '103'], ['PageUp', '100:230', '102']]) {
    await user.awaitWork(() => user.press(key));
    assert.deepEqual([await focused(), await user.page.locator('tr:focus-within').getAttribute('aria-rowindex')], [text, index]);
  }
  await user.awaitWork(() => user.page.keyboard.type('=7:230'));
  assert.deepEqual(await user.column(0), ['7']);
});

test('a column is found by its name, and a record is seen from top to bottom', async () => {
  await user.choose([WIDE]);
  await user.page.getByLabel('Find a column').fill('177');
  await user.press('Enter', 'ArrowDown');
  assert.deepEqual([await focused(), await isInFullView(user.page.locator(':focus'))], ['2:177', true]);
  await user.cell(1, 0).getByRole('link').click();
  await user.click('The record after');
  const record = user.page.getByRole('complementary', { name: 'Record 3' });
  assert.deepEqual(await record.locator('dd').allTextContents(), NAMES.map((_, column) => `3:${column + 1}`));
});

test('cells are copied whole, with text staying text', async () => {
  await user.choose(['dbisam/types.dat', 'dbisam/types.blb'].map(fixture));
  await user.cell(0, 12).click();
  assert.match((await copy())[1], /sdnum="1033;0;@">-12345678901234567.8901</);
  await user.sql(`SELECT '007' AS code, 4.5 AS n, NULL AS none, printf('%.700c', 'x') AS memo
    UNION ALL SELECT '=1+1', -2, x'00', 'a "b"' || char(10, 9) || '<c>'`);
  await user.cell(0, 0).click();
  assert.equal((await copy())[0], '007');
  await user.cell(0, 0).dragTo(user.cell(1, 3));
  const [plain, html] = await copy();
  assert.equal(plain, `007\t4.5\t\t${'x'.repeat(700)}\n'=1+1\t-2\t\t"a ""b""\n\t<c>"`);
  const cells = await user.page.evaluate((markup) => [...new DOMParser().parseFromString(markup.replaceAll(' style=', ' look='), 'text/html').querySelectorAll('td')]
    .map((cell) => [cell.textContent.slice(0, 12), cell.getAttribute('look')?.includes('@') ?? false]), html);
  assert.deepEqual(cells, [['007', true], ['4.5', false], ['', false], ['x'.repeat(12), true], ['=1+1', true], ['-2', false], ['', false], ['a "b"\t<c>', true]]);
  assert.match(await user.page.locator('#sql-grid .news').textContent(), /^Copied 8 cells. Left empty: 1 cell/);
  await user.press('Control+a');
  assert.match((await copy())[0], /^code\tn\tnone\tmemo\n007/);
});
