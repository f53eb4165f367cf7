/** Every command is declared at start-up, so each uses import() for what is slow to load (tar, XML, zod, OpenPGP). */
import { Command, CommanderError } from 'commander';
import { ShedError } from '../formats/errors/shed-error.js';
import { PACKAGE_VERSION } from '../platform/package.js';
import { addAccessCommands } from './commands/access.js';
import { addAccountCommands } from './commands/account.js';
import { addAdminCommands } from './commands/admin.js';
import { addAnnotateCommand, addVocabularyCommands } from './commands/annotate.js';
import { addAuditCommand } from './commands/audit.js';
import { addBrowseCommands } from './commands/browse.js';
import { addCacheCommands } from './commands/cache.js';
import { addChangesCommand } from './commands/changes.js';
import { addDownloadsCommand } from './commands/downloads.js';
import { addExportCommands } from './commands/exports.js';
import { addFileCommands } from './commands/files.js';
import { addGroupCommands } from './commands/group.js';
import { addGuideCommands } from './commands/guides.js';
import { addHistoryCommands } from './commands/history.js';
import { addInstallCommand } from './commands/install.js';
import { addInstallableCommands } from './commands/installable.js';
import { addKeyCommands } from './commands/key.js';
import { addListCommands } from './commands/list.js';
import { addLockCommands } from './commands/lock.js';
import { addMailCommands } from './commands/mail.js';
import { addMirrorCommands } from './commands/mirror.js';
import { addPublishCommands } from './commands/publish.js';
import { addQuotaCommand } from './commands/quota.js';
import { addReviewCommands } from './commands/review.js';
import { addQuarantineCommand, addRevisionCommands } from './commands/revision.js';
import { addSourceCommands } from './commands/source.js';
import { addStatusCommand } from './commands/status.js';
import { addSuiteCommands } from './commands/suite.js';
import { addSyncCommand } from './commands/sync.js';
import { addTokenCommands } from './commands/token.js';
import { addTrustCommands } from './commands/trust.js';
import { addUserCommands } from './commands/user.js';
import { addVerifyCommands } from './commands/verify.js';
import { addWebhookCommands } from './commands/webhook.js';
import { failureOf, reportError } from './failures.js';
import { examples, Output } from './output.js';
import type { CommonOptions } from './session.js';

const CLIENT_COMMANDS = {
  'Find and install:': [
    addBrowseCommands,
    addFileCommands,
    addSyncCommand,
    addInstallCommand,
    addLockCommands,
    addCacheCommands,
    addChangesCommand,
  ],
  'Cite, audit and run:': [addExportCommands, addDownloadsCommand, addVerifyCommands],
  'Publish and maintain:': [
    addPublishCommands,
    addStatusCommand,
    addSuiteCommands,
    addRevisionCommands,
    addInstallableCommands,
  ],
  'Publish without uploading:': [addSourceCommands, addWebhookCommands],
  'Annotate and collect:': [addAnnotateCommand, addHistoryCommands, addListCommands],
  'Accounts and access:': [
    addAccountCommands,
    addTokenCommands,
    addTrustCommands,
    addKeyCommands,
    addMailCommands,
    addGroupCommands,
    addAccessCommands,
    addQuotaCommand,
    addAuditCommand,
  ],
  'Run a shed:': [
    addUserCommands,
    addReviewCommands,
    addQuarantineCommand,
    addMirrorCommands,
    addVocabularyCommands,
    addGuideCommands,
  ],
};

export async function run(argv: readonly string[]): Promise<void> {
  const program = buildProgram();
  let json = argv.includes('--json');
  program.hook('preAction', (_, command) => {
    json = command.optsWithGlobals<CommonOptions>().json ?? false;
  });
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError && /^commander\.(help|version)/.test(error.code)) {
      process.exitCode = error.exitCode && 2;
      return;
    }
    const cause = error instanceof CommanderError ? usageError(error) : error;
    const failure = failureOf(cause);
    const output = new Output(json);
    output.result(failure, []);
    reportError(output, cause);
    process.exitCode = failure.code === 'usage' ? 2 : 1;
  }
}

function buildProgram(): Command {
  const program = new Command('shed')
    .description('Publish, find and install Galaxy tools, or run the registry that holds them.')
    .version(PACKAGE_VERSION)
    // Otherwise --version would be taken from `shed publish --version`.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      examples('shed login', 'shed publish tools/my_tool', 'shed sync examples/suite_sequences --dest toolbox'),
    );
  for (const [heading, adders] of Object.entries(CLIENT_COMMANDS)) {
    program.commandsGroup(heading);
    for (const add of adders) add(program);
  }
  addCommonOptions(program);

  program
    .command('serve')
    .description('start the server, with the settings in the environment')
    .addHelpText('after', examples('SHED_PORT=8080 SHED_DATA_DIR=/srv/shed shed serve'))
    .action(async () => {
      await (await import('../server/serve.js')).serve();
    });
  addAdminCommands(program);
  return program;
}

function addCommonOptions(command: Command): void {
  command.option('--url <url>', 'the shed to talk to (default: SHED_URL, or http://localhost:9009)');
  command.option('--json', 'print the result as JSON');
  command.commands.forEach(addCommonOptions);
}

function usageError({ message }: CommanderError): ShedError {
  const text = message.replace(/^error: /, '');
  return new ShedError('usage', text.charAt(0).toUpperCase() + text.slice(1) + (/[.)]$/.test(text) ? '' : '.'));
}
