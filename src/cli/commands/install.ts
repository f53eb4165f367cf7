import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { each, localPath, revision } from '../arguments.js';
import { addTrustOptions, LOG_KEY_OPTION, trustOf, type TrustOptions } from '../options.js';
import { count, examples, oneLine, table } from '../output.js';
import { type Session, withSession } from '../session.js';

interface InstallOptions extends TrustOptions {
  dest: string;
  lock?: string;
  logKey?: string[];
}

export function addInstallCommand(program: Command): void {
  const command = program
    .command('install')
    .description('install revisions, with their members and dependencies')
    .argument('[revisions...]', 'OWNER/NAME[@VERSION]; a changeset id will do as a version', each(revision))
    .requiredOption('--dest <directory>', 'where the files, tool_conf.xml and shed.lock go', localPath)
    .option('--lock <file>', 'install exactly what this shed.lock names', localPath);
  addTrustOptions(command)
    .option(...LOG_KEY_OPTION)
    .addHelpText(
      'after',
      examples(
        'shed install examples/suite_sequences --dest tools',
        'shed install examples/gc_content@1.0.0+galaxy0 --dest tools',
        'shed install --lock tools/shed.lock --dest copy',
      ),
    )
    .action(withSession(run));
}

async function run(session: Session, wanted: RevisionName[], options: InstallOptions): Promise<void> {
  const { output } = session;
  const { dest, lock } = options;
  if (wanted.length > 0 === (lock !== undefined)) throw new ShedError('usage', 'Give either OWNER/NAME or --lock.');
  const { install } = await import('../install/install.js');
  const { namingLock, refuseOtherKinds } = await import('../pins/wrong-lock.js');
  const work = (): ReturnType<typeof install> =>
    install(session, lock ?? wanted, dest, trustOf(options), options.logKey);
  const result = await (lock === undefined ? work() : refuseOtherKinds(lock).then(() => namingLock(lock, work)));

  for (const installed of result.revisions) output.warn(installed.warnings, formatName(installed));
  output.warn(result.warnings);
  const rows = result.revisions.map((installed) => {
    return ['installed', formatName(installed), installed.signedBy.map((key) => `signed by ${key}`).join(', ')];
  });
  output.result({ dest, ...result }, [
    ...table(rows),
    oneLine(`${count(rows.length, 'revision')} in ${dest}. Add ${result.toolConf} to Galaxy's tool_config_file.`),
    ...Object.entries(result.galaxy)
      .filter(([setting]) => setting !== 'tool_config_file')
      .map(([setting, path]) =>
        path === true ? `Set Galaxy's ${setting} to true.` : oneLine(`Add ${path} to Galaxy's ${setting}.`),
      ),
  ]);
}
