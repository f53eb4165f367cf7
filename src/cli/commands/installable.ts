import type { Command } from 'commander';
import { formatName, type InstallableName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { commaList, installable, orCleared, someChange } from '../arguments.js';
import { installableRoute } from '../client.js';
import { examples } from '../output.js';
import { type Session, withSession } from '../session.js';

interface EditOptions {
  synopsis?: string;
  description?: string;
  homepage?: string;
  sourceUrl?: string;
  license?: string;
  tags?: string[];
  requireVersionBump?: boolean;
}

interface DeprecateOptions {
  reason?: string;
  successor?: InstallableName;
  undo?: boolean;
}

export function addInstallableCommands(program: Command): void {
  program
    .command('deprecate')
    .description('advise against an installable; it still installs')
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--reason <text>', 'why')
    .option('--successor <name>', 'the OWNER/NAME to use instead', installable)
    .option('--undo', 'end the deprecation')
    .addHelpText('after', examples("shed deprecate my-lab/old --reason 'Renamed' --successor my-lab/new"))
    .action(withSession(deprecate));
  program
    .command('edit')
    .description("change an installable's metadata; an empty value clears a field")
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--synopsis <text>', 'one line that says what it is for')
    .option('--description <text>', 'the long description')
    .option('--homepage <url>', 'its home page')
    .option('--source-url <url>', 'where its source is')
    .option('--license <spdx>', 'its licence')
    .option('--tags <tags>', 'all of its tags, separated by commas', commaList)
    .option('--require-version-bump', 'refuse uploads that change a tool but not its version')
    .option('--no-require-version-bump', 'accept them as rebuilds')
    .addHelpText('after', examples("shed edit my-lab/my_tool --tags 'Assembly,Nanopore' --license MIT"))
    .action(withSession(edit));
}

async function deprecate({ client, output }: Session, name: InstallableName, options: DeprecateOptions): Promise<void> {
  const { reason, successor, undo = false } = options;
  if (undo === (reason !== undefined)) throw new ShedError('usage', 'Give either --reason or --undo.');
  const path = `${installableRoute(name)}/deprecation`;
  const changed = await (undo ? client.send('DELETE', path) : client.send('PUT', path, { reason, successor }));
  output.result(changed, `${formatName(name)} is ${undo ? 'no longer ' : ''}deprecated.`);
}

async function edit({ client, output }: Session, name: InstallableName, options: EditOptions): Promise<void> {
  const { synopsis, description, homepage, sourceUrl, license, tags, requireVersionBump } = options;
  const change = someChange({
    synopsis,
    description,
    homepage: orCleared(homepage),
    sourceUrl: orCleared(sourceUrl),
    license: orCleared(license),
    tags,
    requireVersionBump,
  });
  output.result(await client.send('PATCH', installableRoute(name), change), `Changed ${formatName(name)}.`);
}
