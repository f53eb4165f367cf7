import { beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { unpackCorpus } from '../support/corpus.js';
import { importInto, operatorOf, statuses, useRelay } from '../support/imports.js';
import { useShed } from '../support/shed.js';

const LONG = 600_000;

const [source, twin, heir] = [useShed({ SHED_RATE_LIMIT: 'off' }), useShed(), useShed()];
const relay = useRelay(() => source.running.address);

beforeAll(async () => {
  await new Cli(await source.user('publisher')).run(['publish', '--recursive', unpackCorpus()]);
}, LONG);

const revisionsOf = (shed: typeof source, archives: boolean) =>
  shed.sql(
    `SELECT owner, name, version, node, ${archives ? 'r.sha256,' : ''}
       ARRAY(SELECT tool_id || ' ' || version FROM revision_tools WHERE revision_id = r.id ORDER BY path) AS tools,
       ARRAY(SELECT kind || ' ' || node FROM pins JOIN changesets c ON c.revision_id = pinned_id
             WHERE pins.revision_id = r.id ORDER BY 1) AS pins
     FROM revisions r JOIN installables i ON i.id = r.installable_id JOIN changesets ON revision_id = r.id
     ORDER BY owner, name, number`,
  );

test.each([
  ['as a Galaxy Shed', twin, true],
  ['as a Tool Shed', heir, false],
])(
  'the whole corpus is imported from a shed that is read %s',
  async (_, shed, isNative) => {
    relay.meddle = (url) => (!isNative && url.startsWith('/api/v1/') ? 404 : undefined);
    const outcomes = Object.values(statuses(await importInto(shed, relay.url)));
    expect([outcomes.length > 100, new Set(outcomes)]).toEqual([true, new Set(['imported'])]);
    expect(await revisionsOf(shed, isNative)).toEqual(await revisionsOf(source, isNative));
    expect(await operatorOf(shed).ok('admin check')).toContain('Nothing is damaged.');
  },
  LONG,
);
