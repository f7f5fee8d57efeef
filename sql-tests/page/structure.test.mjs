// How the tables hang together, and the ways from one to another.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fixture, inProject, scratchFolder } from './support.mjs';
import { user } from './visit.mjs';

const diagram = () => user.page.getByRole('group', { name: 'Diagram of the relations' });
const facts = (name) => user.page.getByRole('table', { name }).locator('tbody tr').evaluateAll((rows) =>
  rows.map((row) => [...row.cells].map((cell) => cell.textContent).filter(Boolean).join(' | ')));

test('the structure has the diagram, and a table\'s columns, keys, relations and code', async () => {
  await user.chooseFolder(fixture('library'));
  await user.click('Structure', 'tab');
  assert.deepEqual(await diagram().getByRole('button').allTextContents(), ['authors', 'books', 'loans']);
  assert.deepEqual(await facts('Columns'), ['book_id | integer | I(4) | primary | yes | a counter, next 8', 'author_id | integer | I(4) | → authors | yes',
    'title | text | C(20) | yes | Untitled', 'price | decimal | N(6, 2) | yes | 5.00 | In euros']);
  assert.deepEqual(await facts('Relations'), ['books (author_id) | authors (author_id) | cascade | restrict | yes', 'loans (book_id) | books (book_id) | cascade | cascade | no']);
  await diagram().getByRole('button', { name: 'authors' }).click();
  await user.settle();
  assert.deepEqual((await facts('Keys and indexes'))[1], 'NAME | index, in any letter case | name | UPPER(name) | authors.cdx');
  assert.ok((await facts('Rules and code')).some((row) => row.startsWith('rule | name | !EMPTY(name) | ')));
  const all = await user.page.locator('#description').textContent();
  assert.ok(all.includes('SELECT * FROM loans WHERE NOT returned') && !all.includes('swordfish'));
  await user.click('Show its rows');
  assert.equal(await user.tableName(), 'authors');
});

test('a key leads to its parent, a record lists its children, and Back returns', async () => {
  await user.chooseFolder(fixture('library'));
  await user.chooseFolder(fixture('library'));
  await user.showTable('books_2');
  await user.filter('title', 'emma');
  await user.showTable('loans_2');
  await user.filter('returned', 'no');
  await user.awaitWork(() => user.cell(1, 1).getByRole('link').click());
  assert.deepEqual([await user.tableName(), await user.inForce(), await user.column(3)], ['books_2', ['book_id is 3'], ['Germinal']]);
  assert.equal(readFileSync(await user.download('CSV', 'Download the table'), 'utf8').split('\r\n').length, 3);
  await user.cell(0, 3).click();
  await user.press('ArrowLeft');
  await user.awaitWork(() => user.press('Enter'));
  assert.deepEqual([await user.tableName(), await user.page.locator('#record td').allTextContents()], ['authors_2', ['3', '3', 'Germinal', '9.90']]);
  await user.click('1 row in books_2');
  assert.deepEqual(await user.inForce(), ['author_id is 2']);
  await user.awaitWork(() => user.page.getByRole('button', { name: 'Back to authors_2' }).click());
  for (const name of ['books_2', 'loans_2']) {
    await user.awaitWork(() => user.page.goBack());
    assert.equal(await user.tableName(), name);
  }
  assert.deepEqual([await user.inForce(), await user.page.locator(':focus').textContent()], [['returned is no'], '3']);
  await user.showTable('books_2');
  assert.deepEqual(await user.column(3), ['Emma']);
});

test('files that declare no relations say so', async () => {
  await user.choose([fixture('dbf/basic.dbf')]);
  await user.click('Structure', 'tab');
  assert.match(await user.page.locator('#overview-facts').textContent(), /declare no relations/);
  assert.ok((await facts('Columns')).length > 0);
});

test('with a hundred tables, no box shrinks or covers another', async (context) => {
  const folder = scratchFolder(context);
  execFileSync('/usr/bin/python3', ['-B', inProject('sql-tests/page/large_application.py'), folder], { env: { ...process.env, PYTHONPATH: inProject('.') } });
  await user.chooseFolder(folder);
  await user.click('Structure', 'tab');
  await user.showTable('table_99');
  assert.deepEqual((await diagram().getByRole('button').allTextContents()).sort(), ['table_33', 'table_7', 'table_99']);
  await user.page.getByLabel('Tables in the diagram').selectOption('all');
  await diagram().getByRole('button', { name: 'table_50' }).waitFor();
  const boxes = await diagram().getByRole('button').evaluateAll((all) => all.map((box) => ({ ...box.getBoundingClientRect().toJSON(), isCut: box.scrollWidth > box.clientWidth })));
  const covers = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.deepEqual([boxes.length, boxes.filter((a) => a.isCut || a.height < 30 || boxes.some((b) => covers(a, b)))], [100, []]);
});
