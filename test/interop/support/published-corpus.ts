import { basename, join } from 'node:path';
import { beforeAll, expect } from '@jest/globals';
import { extract } from 'tar';
import { sha256Of } from '../../../src/formats/files.js';
import { Cli, writeFiles } from '../../cli/cli.js';
import { unpackCorpus } from '../../support/corpus.js';
import { tempFolder } from '../../support/folders.js';
import type { TestShed } from '../../support/shed.js';
import type { Tree } from './mercurial.js';

/** Each published revision, with the folder that its archive was unpacked into. */
export function usePublishedCorpus(shed: TestShed) {
  const published: { label: string; revision; upload: string }[] = [];

  beforeAll(async () => {
    const cli = new Cli(await shed.user('publisher'));
    const rows = JSON.parse((await cli.run(['publish', '--recursive', '--json', unpackCorpus()])).stdout);
    for (const { owner, name } of rows.filter((row) => row.status === 'published')) {
      const path = `/installables/${owner}/${name}/revisions/latest`;
      const [file, upload] = [
        join(writeFiles({ tar: await shed.anonymous.bytes(`${path}/archive`) }), 'tar'),
        tempFolder(),
      ];
      await extract({ file, cwd: upload });
      published.push({ label: `${owner}/${name}`, revision: await shed.anonymous.read(path), upload });
    }
    expect(published.length).toBeGreaterThan(100);
  }, 600_000);
  return published;
}

export const isDependencyXml = (path: string) => /^(repository|tool)_dependencies\.xml$/.test(basename(path));

/** A clone has the pins of its dependency XML filled in, so they are left out. */
export function comparable(tree: Tree) {
  const entries = Object.entries(tree).map(([path, { content, executable }]) => {
    const withoutPins = () => content.toString('latin1').replace(/\s+(toolshed|changeset_revision)="[^"]*"/g, '');
    return [path, { executable, content: isDependencyXml(path) ? withoutPins() : sha256Of(content) }];
  });
  return Object.fromEntries(entries);
}
