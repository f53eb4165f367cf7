import { expect, test } from '@jest/globals';
import { useShed } from '../support/shed.js';
import { Cli } from './cli.js';
import { answering } from './terminal.js';

const shed = useShed();

test('records and annotations are edited, found, compared, undone and hidden', async () => {
  const [owner, visitor] = [new Cli(shed.admin), new Cli(await shed.user('visitor'))];
  await shed.admin.create('sorter');
  await owner.ok(['edit', 'admin/sorter', '--author', 'Lab, Example', '--state', 'stable', '-m', 'Credit']);
  await owner.ok('vocabulary set audiences ecologists --label Ecologists');
  const { edit } = await visitor.json('annotate admin/sorter --broken Hangs --audiences ecologists --helper');
  expect(await visitor.ok('search --broken --audience ecologists')).toMatch('(broken) About sorter');
  expect(await visitor.ok('info admin/sorter')).toMatch(
    /Broken: +Hangs \(visitor, .*Authors: +Lab, Example.*Helpers: +visitor/s,
  );
  expect(await owner.fails('annotate admin/sorter --no-broken')).toMatch(`based on edit ${edit}`);
  const { body } = await shed.admin.patch('/installables/admin/sorter/annotations', { broken: null }).expect(409);
  expect(body.errors).toMatchObject([{ message: `visitor changed it in edit ${edit}.` }]);

  expect(await owner.ok('history list admin/sorter')).toMatch(
    /visitor .* audiences, broken, helpers\n.*authors, state +Credit/,
  );
  expect(await owner.ok(`history diff ${edit}`)).toMatch('annotations.audiences\n+ ["ecologists"]\n');
  await owner.ok(`history undo ${edit}`);
  await owner.ok(`history hide ${edit}`);
  expect(await visitor.fails(`history revert ${edit}`)).toMatch('edit-hidden');
  await owner.ok('user appoint visitor');
  expect(await visitor.ok(`history reveal ${edit}`)).toBe(`Edit ${edit} is revealed.\n`);
});

test('on a terminal, a term is reworded or removed only after a question that counts its uses', async () => {
  await shed.admin.create('taught');
  const annotate = () => new Cli(shed.admin).ok('annotate admin/taught --audiences students');
  expect([await annotate(), await annotate()]).toEqual([
    'Annotated admin/taught.\n',
    'admin/taught had these annotations already.\n',
  ]);
  const terms = async () => (await shed.anonymous.read('/vocabularies')).audiences.map(({ label }) => label);
  const shown = expect.stringContaining('students ("Students"), used by 1 installable?');
  expect(await answering(shed.admin, 'vocabulary set audiences Students --label Pupils', 'n')).toMatchObject({ shown });
  expect(await terms()).toContain('Students');
  expect(await answering(shed.admin, 'vocabulary remove audiences students', 'y')).toEqual({ status: 0, shown });
  expect(await terms()).not.toContain('Students');
});
