// Each drop is a source of its own, and no file is passed over in silence.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dbf, fixture, scratchFolder } from './support.mjs';
import { user } from './visit.mjs';

const CUSTOMERS = ['shop/customers.dbf', 'shop/customers.dbt'].map(fixture);
const names = () => user.page.locator('.tables b').allTextContents();
const zipped = (folder, ...paths) => {
  execFileSync('zip', ['-qj', join(folder, 'all.zip'), ...paths]);
  return join(folder, 'all.zip');
};

test('the samples are a sound application with relations', async () => {
  await user.samples();
  assert.deepEqual((await names()).sort(), ['authors', 'books', 'loans', 'products']);
  await user.click('Check', 'tab');
  await user.click('Check all files');
  assert.deepEqual([await user.summary(), await user.notices()], ['No problems in 4 files.', []]);
});

test('a table of the same name replaces none, and gets no memos of another', async () => {
  await user.choose(CUSTOMERS);
  await user.awaitWork(() => user.page.getByLabel('Encoding').selectOption('cp866'));
  await user.choose([CUSTOMERS[0]]);
  assert.match(await user.error(), /customers.dbt is missing/);
  await user.choose([CUSTOMERS[0]]);
  assert.deepEqual(await names(), ['customers', 'customers_2', 'customers_3']);
  await user.choose([CUSTOMERS[1]]);
  await user.click('customers_3 (customers.dbf)');
  assert.deepEqual((await user.tables()).map((line) => line.split(' | ')[2]), ['dBASE III · cp866', 'Cannot be read whole', 'dBASE III · cp850']);
  await user.click('Close customers.dbf and 1 more');
  assert.deepEqual(await names(), ['customers_2', 'customers_3']);
  assert.deepEqual(await user.sql('SELECT count(*) FROM customers_3'), [['3']]);
});

test('two folders of one name are told apart', async (context) => {
  for (const word of ['one', 'two']) {
    const folder = join(scratchFolder(context), 'DATA');
    mkdirSync(folder);
    writeFileSync(join(folder, 't.dbf'), dbf({ A: 3 }, [[word]]));
    await user.chooseFolder(folder);
  }
  assert.deepEqual(await user.page.locator('#sources h3').allTextContents(), ['DATA', 'DATA (2)']);
  assert.deepEqual(await user.sql('SELECT t.a, t_2.a FROM t, t_2'), [['one', 'two']]);
});

test('a memo file that comes later joins its table in a folder or zip', async (context) => {
  const folder = scratchFolder(context);
  copyFileSync(CUSTOMERS[0], join(folder, 'customers.dbf'));
  for (const path of [folder, zipped(scratchFolder(context), CUSTOMERS[0])]) {
    await user.drop([path]);
    await user.choose([CUSTOMERS[1]], 'Add the memo file of customers…');
    assert.deepEqual([await user.error(), (await user.rows()).length], ['', 3]);
    assert.equal(await user.page.locator('#sources :is(h3, li)').count(), 1);
    await user.click('Close all');
  }
});

test('a container that comes later renames no table', async () => {
  const files = readdirSync(fixture('library')).map((name) => fixture(`library/${name}`));
  await user.choose(files.filter((path) => !path.includes('library.')));
  await user.awaitWork(() => user.page.getByLabel('Show deleted rows').check());
  const chosen = await user.page.locator('#table-name').textContent();
  for (const ending of ['dbc', 'dct']) await user.choose([fixture(`library/library.${ending}`)]);
  assert.equal(await user.page.locator('#sources h3').count(), 1);
  assert.deepEqual(await names(), ['authors', 'books', 'loans']);
  await user.showTable(chosen);
  assert.ok(await user.page.getByLabel('Show deleted rows').isChecked());
  await user.sql('SELECT loan_number FROM loans');
  assert.equal(await user.error(), '');
});

test('each file that is not read is named, in the list and by the check', async (context) => {
  const inner = zipped(scratchFolder(context), CUSTOMERS[0]);
  await user.choose([
    { name: 'a.pdf', buffer: Buffer.from('%PDF-1.4') }, { name: 'cut.dbf', buffer: readFileSync(CUSTOMERS[0]).subarray(0, 20) },
    { name: 'outer.zip', buffer: readFileSync(zipped(scratchFolder(context), inner)) }, { name: 't.dbf', buffer: dbf({ A: 9 }, [['M\xfcller']], 0) }]);
  assert.deepEqual(await user.tables(), ['cut |  | Cannot be opened', 't | 1 | dBASE III · windows-1252 (guessed)']);
  assert.match((await user.page.locator('#sources li').allTextContents()).join(), /^a.pdf: .*,outer.zip\/all.zip: it is a zip inside/);
  await user.click('Check', 'tab');
  await user.click('Check all files');
  assert.match((await user.rows()).join(), /cut.dbf.*a.pdf.*all.zip/);
});

test('a file that is renamed on disk says so, and its table stays', async (context) => {
  const path = join(scratchFolder(context), 'long.dbf');
  writeFileSync(path, dbf({ A: 254 }, Array(400_000).fill(['a'])));
  await user.choose([path]);
  renameSync(path, `${path}.moved`);
  await user.choose(CUSTOMERS);
  await user.sql('SELECT count(*) FROM long');
  assert.equal(await user.error(), 'long.dbf: it has moved or changed; add it again');
  assert.deepEqual(await names(), ['long', 'customers']);
});

test('the check and a download offer the way out as a button', async () => {
  await user.choose([fixture('dbf/odd/short.dbf'), fixture('dbf/basic.dbf')]);
  await user.download('SQLite', 'Download all');
  assert.equal((await user.notices())[0], 'tables.sqlite lacks 1 table: short');
  assert.doesNotMatch((await user.notices()).join(), /salvage=/);
  assert.ok(await user.page.getByRole('button', { name: 'Salvage short' }).isVisible());
  await user.click('Check', 'tab');
  await user.click('Check all files');
  assert.doesNotMatch((await user.rows()).join(), /salvage=/);
  await user.click('Salvage short');
  assert.equal(await user.summary(), '2 rows');
});

test('a password opens the other tables of its source too', async (context) => {
  const folder = scratchFolder(context);
  for (const name of ['one', 'two']) cpSync(fixture('encrypted'), join(folder, name), { recursive: true });
  await user.chooseFolder(folder);
  await user.page.getByLabel('Password').fill('Sésame');
  await user.click('Open');
  assert.deepEqual((await user.tables()).map((line) => line.includes('DBISAM')), [true, true]);
});

test('a series opens as one table, with its files as a column', async () => {
  await user.chooseFolder(fixture('monthly'));
  await user.click('Open RDSP2401 and 2 like it as one table');
  assert.equal(await user.page.locator('#table-name').textContent(), 'all_RDSP');
  assert.deepEqual([...new Set(await user.column(1))], ['RDSP2401.dbc', 'RDSP2402.dbc', 'RDSP2403.dbc']);
  await user.filter('_file', '2401');
  assert.equal(await user.summary(), '2 rows');
});

test('a series names the file that it leaves out, and takes it in once it opens', async () => {
  const month = dbf({ A: 1 }, [['a'], ['b']]);
  await user.choose([{ name: 'm1.dbf', buffer: month }, { name: 'm2.dbf', buffer: month }, { name: 'm3.dbf', buffer: month.subarray(0, -1) }]);
  await user.click('Open m1 and 1 like it as one table');
  await user.download('CSV', 'Download the table');
  assert.deepEqual(await user.notices(), ['all_m: it leaves out m3, which did not open']);
  await user.showTable('m3');
  await user.awaitWork(() => user.page.getByLabel('Salvage').check());
  await user.click('Open m1 and 2 like it as one table');
  assert.deepEqual([await names(), await user.summary()], [['m1', 'm2', 'm3', 'all_m'], '5 rows']);
});

test('a table stays open when it takes the name of a file that waited for its drop', async () => {
  await user.choose([{ name: 't.dbx', buffer: dbf({ A: 1 }, [['a'], ['b']]).subarray(0, -1) }]);
  assert.deepEqual(await user.tables(), ['t |  | Cannot be opened']);
  await user.choose([{ name: 't.dbf', buffer: dbf({ A: 1 }, [['c']]) }]);
  assert.deepEqual(await user.sql('SELECT * FROM t'), [['c']]);
});
