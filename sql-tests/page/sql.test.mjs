// The user's own SQL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { fixture } from './support.mjs';
import { user } from './visit.mjs';

const editor = () => user.page.getByRole('textbox', { name: 'SQL' });

test('views and tables are listed and downloaded, and outlast Cancel and more files', async () => {
  await user.samples();
  await user.awaitWork(() => user.page.getByLabel('Show deleted rows').check());
  await user.sql(`CREATE VIEW dear AS SELECT * FROM products WHERE price > 34; CREATE TABLE mine AS SELECT 7 AS x;
    CREATE TEMP TABLE brief AS SELECT 8 AS y; DROP TABLE books`);
  assert.match(await user.error(), /^This page is read-only/);
  await user.sql('ALTER TABLE books RENAME TO old');
  assert.match(await user.error(), /^This page is read-only/);
  await user.start('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n');
  await user.click('Cancel');
  assert.equal(await user.summary(), 'Cancelled.');
  await user.choose([fixture('dbf/basic.dbf')]);
  const question = 'SELECT x, y, (SELECT count(*) > 0 FROM dear, books), (SELECT sum(_deleted) FROM products) FROM mine, brief';
  assert.deepEqual(await user.sql(question), [['7', '8', '1', '2']]);
  assert.equal(execFileSync('sqlite3', [await user.download('SQLite', 'Download all'), question], { encoding: 'utf8' }), '7|8|1|2\n');
  await user.showTable('mine');
  assert.deepEqual(await user.rows(), [['1', '7']]);
  await user.click('Close all');
  assert.match((await user.notices())[0], /would be lost: brief, dear, mine/);
});

test('what was typed stays in the history', async () => {
  await user.samples();
  await user.click('SQL', 'tab');
  await editor().fill('SELECT half a thought');
  await user.click('Rows', 'tab');
  await user.click('Edit as SQL');
  await user.page.getByLabel('History').selectOption({ label: 'SELECT half a thought' });
  assert.equal(await editor().inputValue(), 'SELECT half a thought');
});

test('the examples run, and a column can be put in', async () => {
  await user.samples();
  await user.click('SQL', 'tab');
  const examples = user.page.getByLabel('Examples');
  for (const index of [1, 2, 3, 4]) {
    await user.awaitWork(() => examples.selectOption({ index }));
    assert.deepEqual([await user.error(), (await user.rows()).length > 0], ['', true]);
  }
  await editor().fill('SELECT ');
  await user.click('PRICE decimal');
  assert.equal(await editor().inputValue(), 'SELECT "PRICE"');
});

test('a misspelt name is an error, and is pointed at', async () => {
  await user.samples();
  await user.sql('SELECT \'ü\';\nSELECT count(*) FROM products WHERE "prize" > 5');
  assert.match(await user.error(), /^Line 2, column 37: no such column/);
  assert.equal(await editor().evaluate((input) => input.value.slice(input.selectionStart, input.selectionEnd)), '"prize"');
});

test('a cancelled download leaves the result on the screen', async () => {
  await user.samples();
  await user.sql('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n');
  await user.page.getByRole('group', { name: 'Download the result' }).getByRole('button', { name: 'CSV' }).click();
  await user.click('Cancel');
  assert.deepEqual([(await user.rows()).length, await user.notices()], [100, ['result.csv was cancelled.']]);
  assert.ok(await user.page.getByText('Run it again to download it').isVisible());
});

test('a table of the user\'s that has the name of one that does not open is never dropped for it', async () => {
  await user.choose([fixture('dbf/odd/short.dbf')]);
  await user.sql('CREATE TABLE short AS SELECT 7');
  await user.click('Rows', 'tab');
  await user.awaitWork(() => user.page.getByLabel('Salvage').check());
  assert.match(await user.error(), /already exists/);
  assert.deepEqual(await user.sql('SELECT * FROM short'), [['7']]);
});
