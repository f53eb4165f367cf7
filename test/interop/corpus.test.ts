import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isIgnored } from '../../src/formats/archive/paths.js';
import { SUITE_MANIFEST_PATH } from '../../src/formats/suite-manifest.js';
import { compareVersions } from '../../src/formats/versions.js';
import { tempFolder } from '../support/folders.js';
import { useShed } from '../support/shed.js';
import { readTree, useHg, verify } from './support/mercurial.js';
import { comparable, isDependencyXml, usePublishedCorpus } from './support/published-corpus.js';
import { clients, galaxy, oldMercurial } from './support/python.js';
import { useSession } from './support/session.js';

const LONG = 600_000;

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const releases = { old: useHg(oldMercurial), new: useHg(clients) };
const loader = useSession(galaxy, 'galaxy_loader');

const published = usePublishedCorpus(shed);

test.each(['old', 'new'] as const)(
  'with the %s hg, every repository clones and verifies, and equals its upload but for the pins',
  async (release) => {
    const hg = releases[release];
    for (const { label, revision, upload } of published) {
      const clone = tempFolder();
      await hg('clone', `${shed.url}/repos/${label}`, clone);
      await verify(hg, clone);
      expect(await hg('identify', '--id', '--repository', clone)).toBe(`${revision.changeset}\n`);

      const checkout = readTree(clone);
      const uploaded = Object.entries(readTree(upload)).filter(
        ([path]) => !isIgnored(path) && !(revision.type === 'suite' && path === SUITE_MANIFEST_PATH),
      );
      expect([label, comparable(checkout)]).toEqual([label, comparable(Object.fromEntries(uploaded))]);

      const xml = Object.keys(checkout)
        .filter(isDependencyXml)
        .map((path) => readFileSync(join(clone, path), 'utf8'));
      const filled = xml.join().match(/<repository\s[^>]*>/g) ?? [];
      for (const { name, changeset } of [...revision.members, ...revision.dependencies]) {
        const parts = [`name="${name}"`, `changeset_revision="${changeset}"`, `toolshed="${shed.url}"`];
        expect([label, name, filled.some((element) => parts.every((part) => element.includes(part)))]).toEqual([
          label,
          name,
          true,
        ]);
      }
    }
  },
  LONG,
);

test(
  'we find the tools that Galaxy finds, and read the same id, version, name and requirements',
  async () => {
    const [ours, theirs] = [{}, {}];
    for (const { label, revision, upload } of published) {
      for (const { path, id, version, name, requirements } of revision.tools) {
        ours[`${label}/${path}`] = { id, version, name, requirements };
      }
      for (const [path, tool] of Object.entries(await loader('read_tools', upload))) theirs[`${label}/${path}`] = tool;
    }
    expect(Object.keys(theirs).length).toBeGreaterThan(100);
    expect(ours).toEqual(theirs);
  },
  LONG,
);

test(
  'we order every two versions as Galaxy does: those of the corpus, and random ones',
  async () => {
    const real = published.flatMap(({ revision }) => revision.tools).flatMap((tool) => [tool, ...tool.requirements]);
    const parts = fc.constantFrom(
      ...'0 1 2 9 10 01 . . . - _ + ! v a b rc RC pre dev post r x final +galaxy'.split(' '),
    );
    const random = fc.tuple(
      fc.constantFrom('', '1', '1.0', '1.0+galaxy'),
      fc.array(parts, { minLength: 1, maxLength: 4 }),
    );
    const made = fc.sample(random, { seed: 5, numRuns: 600 }).map((pieces) => pieces.flat().join(''));
    const versions = [...new Set([...real.map(({ version }) => version).filter(Boolean), ...made])];

    const ranks: number[] = await loader('rank', versions);
    const disagreements = versions.flatMap((left, i) =>
      versions
        .filter((right, j) => j < i && Math.sign(compareVersions(left, right)) !== Math.sign(ranks[i]! - ranks[j]!))
        .map((right) => [left, right]),
    );
    expect(new Set(ranks).size).toBeGreaterThan(500);
    expect(disagreements).toEqual([]);
  },
  LONG,
);
