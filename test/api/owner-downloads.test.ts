import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const PATH = '/owners/ada/downloads';
const SYNOPSES = { sorter: '=HYPERLINK("x"), größer', cutter: '@home', idle: '-1+1' };
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
  for (const [name, synopsis] of Object.entries(SYNOPSES)) {
    await ada.publish(await ada.create(name, { synopsis }), tool(name, '1'));
  }
  await ada.publish('/installables/ada/sorter', tool('sorter', '2'));
  await ada.publish(await ada.create('secret'), tool('secret', '1'), { public: false, version: 'trial' });
  await shed.admin.publish(await shed.admin.create('other'), tool('other', '1'));
  const counts = [
    ['sorter', '1', '2023-12-31', 'download', 1],
    ['sorter', '1', '2024-01-15', 'download', 2],
    ['sorter', '2', '2024-01-15', 'download', 4],
    ['sorter', '2', '2024-01-15', 'citation', 100],
    ['cutter', '1', '2024-02-29', 'download', 8],
    ['sorter', '2', '2024-04-10', 'download', 16],
    ['sorter', '2', '2024-04-11', 'download', 32],
    ['other', '1', '2024-01-15', 'download', 200],
  ];
  for (const row of counts) {
    await shed.sql(
      `INSERT INTO download_counts (revision_id, day, kind, count) SELECT r.id, $3, $4, $5
       FROM revisions r JOIN installables i ON i.id = r.installable_id WHERE name = $1 AND version = $2`,
      row,
    );
  }
});

const periods = async (query: string) =>
  (await shed.anonymous.read(`${PATH}?${query}`)).periods.map(({ from, to, count }) => `${from} ${to} ${count}`);
const csv = async (query: string) => String(await shed.anonymous.bytes(`${PATH}.csv?${query}`));

test('both ends of the span count, empty periods are there, and the outer ones are cut to the span', async () => {
  expect(await periods('from=2024-01-15&to=2024-04-10&by=month')).toEqual([
    '2024-01-15 2024-01-31 6',
    '2024-02-01 2024-02-29 8',
    '2024-03-01 2024-03-31 0',
    '2024-04-01 2024-04-10 16',
  ]);
  expect(await periods('from=2023-06-01&to=2024-04-11&by=year')).toEqual([
    '2023-06-01 2023-12-31 1',
    '2024-01-01 2024-04-11 62',
  ]);
  expect(await periods('from=2024-02-29&to=2024-02-29')).toEqual(['2024-02-29 2024-02-29 8']);
  expect(await shed.anonymous.read(`${PATH}?to=2024-12-31`)).toMatchObject({
    from: '2024-01-01',
    by: 'month',
    total: 62,
  });
  expect(await shed.anonymous.read(`${PATH}?from=1900-01-01&to=9999-12-31`)).toMatchObject({ by: 'year', total: 63 });
});

test('a download counts at once, and not even the owner is told of what is private', async () => {
  await shed.anonymous.bytes('/installables/ada/idle/revisions/1/archive');
  await ada.bytes('/installables/ada/secret/revisions/trial/archive');
  const { items } = await ada.read(`${PATH}/installables?from=2024-02-01`);
  expect(items.map(({ name, count }) => `${name} ${count}`)).toEqual(['sorter 48', 'cutter 8', 'idle 1']);
  expect(await ada.read(`${PATH}/installables?from=2024-02-01&limit=1&offset=1`)).toMatchObject({
    items: [{ name: 'cutter' }],
    total: 3,
  });
  expect((await ada.read(`${PATH}?from=2024-02-01`)).total).toBe(57);
});

test("the CSV has a row for each installable, period or both, and users' text in it stays text", async () => {
  await shed.sql("UPDATE installables SET synopsis = $1 WHERE name = 'idle'", ['+one\r\ntwo\nthree']);
  const span = 'from=2024-01-01&to=2024-12-31';
  expect(await csv(span)).toBe(
    [
      '\uFEFF"installable","type","synopsis","from","to","downloads"',
      `"ada/sorter","tool","'=HYPERLINK(""x""), größer","2024-01-01","2024-12-31",54`,
      `"ada/cutter","tool","'@home","2024-01-01","2024-12-31",8`,
      `"ada/idle","tool","'+one\r\ntwo\nthree","2024-01-01","2024-12-31",0\r\n`,
    ].join('\r\n'),
  );
  expect(await csv(`${span}&rows=periods&by=year`)).toBe(
    '\uFEFF"owner","from","to","downloads"\r\n"ada","2024-01-01","2024-12-31",62\r\n',
  );
  expect((await csv(`${span}&rows=both`)).match(/"2024.*/g)).toEqual([
    '"2024-02-01","2024-02-29",8',
    '"2024-01-01","2024-01-31",6',
    '"2024-04-01","2024-04-30",48',
  ]);
  expect((await shed.anonymous.get(`${PATH}.csv?${span}`)).headers).toMatchObject({
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': 'attachment; filename="ada-downloads-by-installable-2024-01-01-to-2024-12-31.csv"',
  });
});

test.each([
  ['from=2023-02-29', 'from'],
  ['to=31.12.2024', 'to'],
  ['to=0000-01-01', 'to'],
  ['from=2024-02-02&to=2024-02-01', 'from'],
  ['from=1950-01-01&by=day', 'by'],
])('%s is refused at its field', async (query, path) => {
  expect((await shed.anonymous.get(`${PATH}?${query}`).expect(400)).body.errors).toMatchObject([{ path }]);
});

test('the command prints the report, and writes the very bytes of the CSV', async () => {
  const cli = new Cli(ada);
  expect(await cli.ok('downloads --from 2024-01-01 --to 2024-12-31 --by year')).toMatch(
    /ada\/sorter +54\n.*2024-01-01 +2024-12-31 +62\n.*ada had 62 downloads.*A download is/s,
  );
  await cli.ok('downloads ADA --from 2024-01-01 --to 2024-12-31 --csv report.csv');
  expect(readFileSync(join(cli.home, 'report.csv'), 'utf8')).toBe(await csv('from=2024-01-01&to=2024-12-31'));
  expect(await cli.fails('downloads --from yesterday')).toContain('must be a date, such as');
});
