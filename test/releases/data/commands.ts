import { readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Cli, commandIn, snapshot } from '../../cli/cli.js';
import type { Filled } from '../fill/fill.js';
import type { Build } from '../support/deployment.js';

/** The reads that the shed counts come last, so that no earlier one shows a count that is still being saved. */
const READS = [
  'whoami',
  'search sort',
  'info lab/sort',
  'info lab/suite_all@1',
  'dependents lab/sort',
  'files lab/sort',
  'diff lab/sort 1.1 2.0',
  'changes',
  'suite outdated lab/suite_all',
  'source show 1',
  'webhook log 1',
  'history list lab/sort',
  'list show 1',
  'token list',
  'key list',
  'group show lab',
  'access list lab/sort',
  'audit lab/sort',
  'review list',
  'lock lab/suite_all@1 -o tools.yml',
  'lock lab/suite_all@1',
  'outdated',
  'sbom lab/suite_all',
  'cite lab/suite_all',
  'env lab/sort',
];

/** What a build's command prints with --json, by the command. The shed has to be running. */
export async function printedBy({ root }: Build, { author }: Filled) {
  const cli = new Cli(author, {}, commandIn(root));
  const printed: Record<string, unknown> = {};
  for (const command of READS) printed[`shed ${command}`] = await cli.json(command);
  return { printed, lock: join(cli.home, 'shed.lock'), toolList: join(cli.home, 'tools.yml') };
}

/** The files that a build's command installs from a lock, once it has checked their hashes and signatures. */
export async function installedBy({ root }: Build, { shed, keys }: Filled, lock: string) {
  const cli = new Cli(shed.anonymous, {}, commandIn(root));
  await cli.ok(['install', '--lock', lock, '--dest', 'tools', '--trust', keys.author]);
  // The release told Galaxy of no data manager or data table, and gave two installables' tools one plain id.
  // Both are mended in _galaxy, and tool_conf.xml must still lead to the same files.
  const dest = realpathSync(join(cli.home, 'tools'));
  const listed = readFileSync(join(dest, 'tool_conf.xml'), 'utf8').match(/(?<=<tool file=")[^"]+/g)!;
  const tree = Object.entries(snapshot(dest)).filter(([path]) => !path.startsWith('_galaxy'));
  return {
    ...Object.fromEntries(tree),
    'tool_conf.xml': listed.map((file) => relative(dest, realpathSync(join(dest, file)))),
  };
}
