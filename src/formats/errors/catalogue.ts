/**
 * The catalogue lists every error and warning that the server or the `shed` command can report. Codes are public and
 * never change. docs/errors.md is generated from this file.
 */

export interface Entry {
  readonly title: string;
  /**
   * The advice says what to do next. A command, flag, header, setting or page of the docs gets a sentence of its own,
   * because the site leaves such sentences out.
   */
  readonly advice: string;
}

export interface ErrorEntry extends Entry {
  /** The HTTP status is null where only the command line reports the error. */
  readonly status: number | null;
}

function error(status: number | null, title: string, advice: string): ErrorEntry {
  return { status, title, advice };
}

function warning(title: string, advice: string): Entry {
  return { title, advice };
}

export const ERRORS = {
  // Requests
  'invalid-request': error(400, 'The request is not valid', 'Correct the fields that are named.'),
  'request-too-large': error(413, 'The request is too large', 'Send less, or ask the operator to raise the limit.'),
  'request-timeout': error(408, 'The request stalled', 'Check the connection, and send it again.'),
  'not-found': error(404, 'Not found', 'Check the spelling.'),
  'method-not-allowed': error(
    405,
    'This protocol only reads',
    'Publish to the shed itself. The command is `shed publish`.',
  ),
  'too-much-to-cite': error(422, 'There is too much to cite at once', 'Cite its members one by one.'),
  'range-not-satisfiable': error(416, 'The range is beyond the end', 'Ask for it from the start.'),
  'unknown-cursor': error(
    410,
    'The cursor is not from this feed',
    'Start again from the beginning. Leave out `after`.',
  ),
  'rate-limited': error(429, 'Too many requests', 'Wait until then. Retry-After gives the time in seconds.'),
  'reply-too-large': error(422, 'The reply would be too large', 'Ask for less at once, as the message says.'),
  busy: error(
    429,
    'The request waited too long for its turn',
    'Wait until then. Retry-After gives the time in seconds.',
  ),
  'internal-error': error(500, 'The shed failed', 'Try again. If it persists, the operator will find it in the log.'),
  unavailable: error(503, 'The shed cannot reach its storage', 'Try again shortly.'),
  'damaged-file': error(
    500,
    'A stored file is damaged',
    'Tell the operator, who can mend it. See "Mending" in docs/operators/backups.md.',
  ),

  // Accounts and access
  'login-required': error(
    401,
    'A credential is needed',
    'Sign in first. Run `shed login`, or send `Authorization: Bearer TOKEN`.',
  ),
  'invalid-credential': error(401, 'The credential is not valid', 'Sign in again, or create a new token.'),
  'stale-sign-in': error(403, 'A fresh sign-in is needed', 'Sign in again, and repeat the request.'),
  'wrong-password': error(401, 'Wrong name or password', 'Try again, or ask a site admin to reset the password.'),
  'code-required': error(
    401,
    'The second factor is needed',
    'Give the code that your authenticator app shows, or a recovery code.',
  ),
  'wrong-code': error(
    401,
    'The code is wrong, or was used',
    "Check the clock of the app's device, or give a recovery code. If you have lost both, ask a site admin.",
  ),
  'too-many-codes': error(
    403,
    'Too many wrong codes were given',
    'A recovery code works now. If the guesses were not yours, change your password.',
  ),
  'no-second-factor': error(409, 'The account has no second factor', 'Its user can turn one on, on the account page.'),
  'second-factor-required': error(
    409,
    'A group requires a second factor',
    'Have its members turn one on, or agree to suspend them.',
  ),
  'unaccepted-credentials': error(
    409,
    'The member has new tokens or providers',
    'Ask the member whether they added each one. Have them remove any that they did not, and accept the rest.',
  ),
  'membership-suspended': error(
    403,
    'Your membership is suspended',
    'Turn on a second factor on your account page, if you have none. Then ask an admin of the group to confirm you.',
  ),
  'account-disabled': error(403, 'The account is disabled', 'Ask a site admin.'),
  forbidden: error(403, 'Not allowed', 'Ask one of its admins for access.'),
  'insufficient-scope': error(403, 'The token does not cover this', 'Use a token with a wider scope.'),
  'read-only': error(
    403,
    'The installable is read-only',
    'Change it where it comes from, or ask a site admin to hand it over to you.',
  ),
  'rights-changed': error(409, 'Your rights changed during the request', 'Nothing was changed. Send it again.'),
  'quota-exceeded': error(
    403,
    'A quota is used up',
    'Discard private revisions, or ask a site admin to raise the quota. See the use with `shed quota`.',
  ),
  'signup-closed': error(403, 'Sign-up is closed', 'Ask a site admin for an account.'),
  'passwords-off': error(
    403,
    'Passwords are turned off',
    'Sign in on the site with a provider. For a program, create an API token on the account page, and give it to `shed login --with-token`.',
  ),
  'account-needed': error(
    409,
    'The sign-in has no account yet',
    'Sign in on the site, which offers to create an account or to link one. A program sends `pending.ticket` to `POST /auth/sign-up` or `POST /identities`.',
  ),
  'last-sign-in': error(409, 'The last way to sign in must stay', 'Link another provider or set a password first.'),
  'oauth-failed': error(400, 'Sign-in with the provider failed', 'Start the sign-in again in the same browser.'),
  'name-taken': error(409, 'The name is taken', 'Choose another.'),
  'unknown-owner': error(
    422,
    'The owner does not exist',
    'Check the name of the owner. Correct `owner` in .shed.yml, or in the command. If it is right, sign in and run `shed group create` first.',
  ),
  'mistyped-owner': error(
    422,
    'The owner looks like a slip',
    'Check the name of the owner. Correct `owner` in .shed.yml, or in the command. If it is right, make it with `shed group create` first.',
  ),
  'email-taken': error(409, 'The e-mail address is in use', 'Sign in to that account, or give another address.'),
  'invalid-link': error(410, 'The link no longer works', 'Use the link in the latest mail, or ask for a new one.'),
  'mail-off': error(409, 'The shed sends no mail', 'Ask a site admin.'),
  'mail-failed': error(
    424,
    'The SMTP server did not take the mail',
    'Have the operator check the mail settings against what the server said. See "When mail fails" in docs/operators/mail.md.',
  ),
  'identity-taken': error(409, 'That sign-in belongs to another account', 'Sign in with it instead of linking it.'),
  'role-differs': error(
    409,
    'They have another role than expected',
    'Nothing was changed. Reload the roles to see them as they are now.',
  ),
  'last-admin': error(409, 'The last admin must stay', 'Make someone else an admin first.'),

  // Trusted publishing
  'invalid-identity': error(
    401,
    "The job's identity token is not valid",
    'Mend what the message names. See "What the shed checks" in docs/authors/trusted-publishing.md.',
  ),
  'identity-used': error(
    401,
    "The job's identity token is used up",
    'Each one works once. For several commands in one job, first run `export SHED_TOKEN="$(shed token trusted)"`.',
  ),
  'unsafe-trigger': error(
    403,
    'A job of this kind never publishes',
    'Publish after the merge. `--dry-run` works anywhere.',
  ),
  'not-trusted': error(
    403,
    'The job is not trusted with this',
    'Ask an admin of the owner to trust it. They can compare it with `shed trust list`, and use `shed trust add`.',
  ),
  'job-token-ended': error(
    401,
    "The job's token has ended",
    'Run the job again. Within a job, get another with `shed token trusted`.',
  ),
  'trusted-only': error(
    403,
    'Only trusted workflows may publish here',
    'Publish from one, with no API token set, or ask an admin of the owner to allow other ways. The command for that is `shed trust only OWNER off`.',
  ),
  'unknown-issuer': error(
    422,
    'The shed does not know that provider',
    'Ask the operator to add it. The setting is SHED_TRUSTED_ISSUERS.',
  ),
  'unknown-repository': error(
    422,
    "The repository's ids cannot be looked up",
    "Check its name, or give its id and its namespace's. The flags are `--repository-id` and `--namespace-id`.",
  ),
  'repository-changed': error(
    409,
    'The name belongs to another repository now',
    'Make sure that the repository is still yours. Then remove the old trust, and add this one again.',
  ),

  // Keys and signatures
  'invalid-key': error(422, 'The key cannot be used', 'Send the output of `gpg --armor --export KEY`.'),
  'invalid-signature': error(
    422,
    'The signature does not verify',
    'Sign the stored archive with `gpg --detach-sign`, using a valid key that was added to the shed. Add one with `shed key add`.',
  ),

  // Archives and their content
  'checksum-mismatch': error(422, 'The bytes do not match their sha256', 'Transfer the file again.'),
  'invalid-archive': error(
    422,
    'The archive cannot be read',
    'Pack the files afresh as a tar file: plain, gzip, bzip2 or xz.',
  ),
  'archive-too-large': error(
    413,
    'The archive is over a limit',
    'Leave out large files. Do so with `exclude` in .shed.yml, or with `tar --exclude` for a tarball.',
  ),
  'bad-path': error(422, 'The archive holds paths that are not allowed', 'Rename or remove each path that is named.'),
  'invalid-content': error(422, 'The files cannot be installed', 'Mend each file that is named.'),
  'invalid-xml': error(422, 'An XML file cannot be read', 'Mend the file at the line that is named.'),
  'missing-macro-file': error(422, 'An imported macro file is missing', 'Add the file, or remove its <import>.'),
  'invalid-macro': error(422, 'Macros cannot be expanded', 'Mend the macro that is named.'),
  'missing-dependency': error(422, 'A member or dependency does not exist', 'Publish it first, or remove it.'),
  'foreign-dependency': error(
    422,
    'A member or dependency is on another shed',
    'Publish it here, and remove its "toolshed" and "changeset_revision" attributes.',
  ),

  // Revisions
  'version-exists': error(409, 'The version has other content', 'Publish under a new version.'),
  'version-lost': error(
    409,
    'The version was lost in a restore',
    'Publish the files that it had, or publish under a new version.',
  ),
  'suite-changed': error(
    409,
    'The suite has changed since',
    'Look at its latest revision, and make the change on top of it.',
  ),
  'preview-changed': error(
    409,
    'The result would differ from the dry run',
    'Look at what would happen now, and confirm that.',
  ),
  'no-changes': error(400, 'The upload changes nothing', 'Nothing: only the Tool Shed API calls this an error.'),
  'version-not-bumped': error(409, 'A tool changed without a new version', 'Raise the version of each named tool.'),
  'fatal-warning': error(
    422,
    'A warning was set to refuse the publish',
    'Mend what it names. To publish all the same, leave its code out of --fail-on.',
  ),
  'private-pin': error(422, 'A private revision cannot be pinned here', 'Make it public first.'),
  'conflicting-members': error(422, 'A suite holds two revisions of one installable', 'Pin the same one everywhere.'),
  'wrong-type': error(422, 'This does not apply to that type', 'Check the type of the installable.'),
  'type-changed': error(
    409,
    'The type changed during the request',
    'Nothing was stored. Check the type, and try again.',
  ),
  'not-empty': error(409, 'The installable keeps its name and type for good', 'Deprecate it, and name a successor.'),
  'has-revisions': error(
    409,
    'The installable has private revisions',
    'Discard them first, or agree that they are discarded.',
  ),
  'already-public': error(409, 'The revision is public', 'Public revisions stay forever. Yank it instead.'),
  'not-public': error(409, 'The revision is private', 'Make it public first, or discard it.'),
  'not-under-review': error(409, 'The installable is public', 'Deprecate it, or quarantine its revisions.'),
  'not-held': error(
    409,
    'The revision is not held for review',
    'Load its revisions again, and choose among the held ones.',
  ),
  'revision-pinned': error(409, 'Another revision pins this one', 'Discard that revision first.'),
  cycle: error(409, 'That would lead in a circle', 'Name one that does not lead back here.'),
  quarantined: error(410, 'The revision is quarantined', 'Use another revision. A site admin has blocked this one.'),

  // The catalogue
  'edit-conflict': error(
    409,
    'Someone else has changed that since',
    'Look at their edit, and make yours on top of it.',
  ),
  'edit-hidden': error(403, 'A moderator has hidden the edit', 'Choose another edit, or ask a moderator to reveal it.'),
  'not-published': error(409, 'The list is private', 'Its owner must publish it first.'),
  'not-installable': error(422, 'Not everything on the list can be installed', 'Take it off the list, or skip it.'),
  'invalid-guides': error(422, 'The guides cannot be loaded', 'Mend each file that is named. The old guides stay up.'),

  // Fetching and importing
  'fetch-refused': error(
    422,
    'The shed does not fetch that URL',
    'Give a public address, or ask the operator to allow the host. The setting is SHED_FETCH_ALLOW.',
  ),
  'fetch-failed': error(502, 'Another server did not answer as it should', 'Check the URL, or try again later.'),
  'invalid-release-line': error(
    400,
    'The release line is not valid',
    'Name a branch, a tag or a commit, or a range of tags such as "main:v1..v2". See "Release lines" in docs/authors/sources.md.',
  ),
  'unknown-ref': error(422, 'The repository lacks a branch, tag or commit', 'Push it, or correct the release line.'),
  'git-failed': error(502, 'git could not do its part', 'Check the URL, and that the server has git 2.30 or later.'),
  'source-too-large': error(413, 'The source is over a limit', 'Ask the operator to raise the limit that is named.'),
  'source-exists': error(409, 'That source is registered', 'Change the one that is named.'),
  'too-many': error(409, 'There are too many of these', 'Remove one that is no longer needed.'),
  'visit-failed': error(null, 'The visit did not bring in everything', 'Mend what its log names, and visit again.'),
  'corrupt-history': error(null, 'Imported history does not verify', 'Try again, then run `hg verify` at its source.'),
  'history-too-large': error(null, 'Imported history is over the limit', 'Raise SHED_MAX_IMPORT_MIB.'),
  'history-diverged': error(
    null,
    'The source has rewritten its history',
    'Hand the installable over, to stop following it.',
  ),
  'owner-exists': error(null, 'The owner is someone else here', 'If it is the same, name it with --existing-owner.'),
  'import-conflict': error(null, 'The repository cannot have its name here', 'Publish it under another name.'),
  'import-running': error(null, 'An import from that shed is running', 'Wait for it to end.'),
  'dependency-failed': error(null, 'A member or dependency was not imported', 'Mend its failure, and import again.'),

  // Mirrors
  'upstream-failed': error(
    502,
    'The mirror could not fetch from its upstream',
    "Try again later, or tell this shed's admins. What the mirror already has is still served.",
  ),
  'upstream-pending': error(503, 'The mirror is waiting for its upstream', 'Ask again. The fetch goes on meanwhile.'),
  'mirror-limit': error(
    429,
    'The mirror has fetched enough for now',
    'Wait until then, or have a site admin fetch it. Those who are signed in have a limit of their own.',
  ),
  'not-mirrored': error(
    409,
    'The shed does not mirror that',
    'Its operator decides what is mirrored. See docs/operators/mirror.md.',
  ),
  'name-reserved': error(
    409,
    "The name is one of the upstream's owners",
    'Choose another name. If it is yours at the upstream, ask a site admin for it.',
  ),

  // The transparency log
  'log-mismatch': error(
    null,
    "A revision is not as the shed's log has it",
    "Do not use it. Tell the shed's operator, and give them the evidence.",
  ),
  'log-invalid': error(
    null,
    "The shed's log does not verify",
    "Tell the shed's operator, and give them the evidence. `shed admin check` finds damage on their side.",
  ),
  'log-forked': error(
    null,
    "The shed's log does not extend what it showed before",
    "Ask the shed's operator whether it was restored from a backup.",
  ),
  'log-key-changed': error(
    null,
    "The shed's log has another key",
    "Ask the shed's operator whether it was restored or started afresh, and for its key.",
  ),
  'log-hidden': error(
    null,
    'The shed no longer shows its log',
    "Ask the shed's operator whether an older release or another server has taken its place.",
  ),
  'log-untrusted': error(
    null,
    "The shed's log does not have the given key",
    'Check the key and the URL with the operator. With --log-key, every shed that is asked must have one of the keys.',
  ),

  // The command line
  usage: error(null, 'The command is not valid', 'See `shed help COMMAND`.'),
  'invalid-setting': error(null, 'A setting is not valid', 'Correct the variable or option that is named.'),
  'cannot-start': error(null, 'The shed cannot start', 'See docs/settings.md.'),
  'server-missing': error(
    null,
    'The command has no server in it',
    'For `serve` and `admin`, install the whole package, galaxy-shed. See docs/operators/running.md.',
  ),
  unreachable: error(null, 'The shed does not answer', 'Check its URL and any proxy, and that the shed is running.'),
  'file-error': error(null, 'A local file cannot be used', 'Check the path, its permissions and the free space.'),
  'invalid-shed-yml': error(null, '.shed.yml is not valid', 'Mend the line or key that is named.'),
  'invalid-dockstore-yml': error(null, '.dockstore.yml cannot be followed', 'Mend each file that is named.'),
  'missing-include': error(null, 'A file to publish is missing', 'Add it, or remove it from `include`.'),
  'cannot-compare': error(
    null,
    'git cannot say what has changed',
    'Run the command in a clone that has the commit. In CI, fetch the whole history.',
  ),
  'no-owner': error(null, 'No owner is named', 'Give --owner, or set `owner` in the .shed.yml if there is one.'),
  'duplicate-name': error(
    null,
    'Two packages claim one name',
    'Rename a directory, or give each its own name in .shed.yml. Publish tarballs of one package one at a time.',
  ),
  'gpg-failed': error(null, 'gpg could not do its part', 'Check that `gpg --list-secret-keys` shows the key.'),
  'signature-required': error(null, 'A trusted signature is missing', 'Ask a maintainer to run `shed sign`.'),
  'invalid-lock': error(null, 'The lock file cannot be used', 'Use a shed.lock as the shed command wrote it.'),
  'lock-mismatch': error(
    null,
    'A lock and the shed disagree',
    'Use the shed that the lock came from, or start a new lock and directory.',
  ),
  'invalid-tool-list': error(null, 'The file is no workflow, tool list or lock', 'Mend it at the place that is named.'),
  'subworkflow-unavailable': error(
    null,
    'A subworkflow cannot be fetched',
    'Check the URL, or give the command a copy of the workflow in which that step runs a file.',
  ),
  'ambiguous-tool': error(
    null,
    'Several installables have the tool',
    'Name one, as OWNER/NAME or by the full tool id.',
  ),
  'lock-incomplete': error(null, 'Not everything was found', 'Publish or import it, or pass --allow-missing.'),
  'sync-failed': error(null, 'Not everything could be had', 'Mend what is named. The next run keeps what was fetched.'),
  'consent-required': error(null, 'Revisions would be removed', 'Pass --yes to remove them, or --keep to only add.'),
  'not-cached': error(
    null,
    'The cache lacks something',
    'Fill it where the shed can be reached: sync into an empty directory, without --offline.',
  ),
  'out-of-sync': error(null, 'The toolbox differs from its sources', 'Run the command without --check.'),
  'invalid-backup': error(null, 'The backup cannot be used', 'Use a whole file from `shed admin backup`.'),
  'shed-not-empty': error(
    null,
    'A restore needs an empty shed',
    'Give it a new database and data directory or bucket.',
  ),
  damaged: error(null, 'Stored data is damaged', 'See "Mending" in docs/operators/backups.md.'),
} as const satisfies Record<string, ErrorEntry>;

export const WARNINGS = {
  'unreadable-file': warning('A file was not understood', 'It is installed as it is. Mend it if Galaxy should use it.'),
  'assumed-encoding': warning('A file is not UTF-8 and declares no encoding', 'Save it as UTF-8.'),
  'no-tools': warning('No tool was found', 'Check the files, or the type of the installable.'),
  'invalid-tool': warning('Galaxy may not load a tool', 'Mend the file that is named.'),
  'yaml-tool': warning("Galaxy's installer passes over a YAML tool", 'Install it with `shed sync` or `shed install`.'),
  'odd-tool': warning('A tool looks unfinished', 'Check the file that is named.'),
  'invalid-citation': warning('CITATION.cff is not valid', 'Mend the field that is named. The others are used.'),
  'unresolved-dependency': warning('A dependency was left unpinned', 'Publish it, or remove the reference.'),
  'conflicting-dependencies': warning('Two revisions of one dependency are pinned', 'Republish the older dependent.'),
  'withdrawn-pin': warning('A pinned revision is yanked or deprecated', 'Pin its replacement when you can.'),
  rebuild: warning('The version was taken, so this is a rebuild', 'Nothing, unless `tool-not-bumped` comes with it.'),
  'tool-not-bumped': warning('A tool changed without a new version', 'Raise the version of the tool.'),
  'shared-tool-id': warning('Another owner has a tool with this id', 'Choose another id, unless this is a fork.'),
  'unusable-version': warning('The files give no usable version', 'Name one with --version.'),
  'not-latest': warning('The revision is not the latest', 'Nothing, if this is a backport.'),
  yanked: warning('The revision is yanked', 'Move to its replacement, or to the latest.'),
  replaced: warning('The revision has a replacement', 'Move to it when you can.'),
  deprecated: warning('The installable is deprecated', 'Move to its successor.'),
  'manifest-replaced': warning('An uploaded suite manifest was replaced', 'Pin in repository_dependencies.xml.'),
  'signature-not-stored': warning('The signature is for other bytes', 'Sign the stored archive with `shed sign`.'),
  'signature-expired': warning(
    'A signature or its key has expired since',
    'Ask a maintainer to extend the key, or to sign again.',
  ),
  'signature-ignored': warning('A signature does not count', 'Ask a maintainer to sign with a valid key.'),
  'duplicate-tool': warning('Two installed revisions have one tool version', 'Install them into two directories.'),
  'files-restored': warning('Installed files had been changed', 'Publish changes instead of editing an install.'),
  'not-loaded': warning('Galaxy does not load part of a revision', 'Nothing, if you can do without it.'),
  'empty-table': warning('A data table comes without rows', 'Fill its file by hand, or run a data manager.'),
  'file-kept': warning('A file that `shed sync` did not write is left alone', 'Delete it if it is not needed.'),
  'requirements-not-installed': warning(
    "A list asks for tools' requirements",
    'Let Galaxy resolve them: see docs/galaxy-admins/sync.md.',
  ),
  'file-left-out': warning('An imported file is not in the archive', 'Install with Galaxy if the tool needs it.'),
  'not-imported': warning(
    'Part of a repository was not imported',
    'See "What is left out" in docs/operators/importing.md.',
  ),
  'pin-lacks-tool': warning('A pin lacks the tool version that is named', 'Save the workflow again after installing.'),
  'pin-not-found': warning('A pinned changeset is not here', 'Check that the revision in its place will do.'),
  'pin-lost': warning('A revision was lost when the shed was restored', 'Ask its author to publish it again.'),
  'pin-reused': warning(
    'A lost version has come back with other content',
    'Check that it will do. A lock from before the loss refuses it.',
  ),
  'other-changeset': warning(
    'A pinned changeset gave another revision',
    "Nothing, if the pin is from imported history or lacks a workflow's tool. A lock fixes what it gave.",
  ),
  'not-in-log': warning('A private revision is not in the log', 'Nothing, if you know it to be private.'),
  'log-not-remembered': warning(
    "What a shed's log showed cannot be saved",
    'Make the folder writable, or name another with XDG_CONFIG_HOME. A lock still carries the log.',
  ),
  'missing-workflow-tool': warning(
    "A workflow's tool is not on this shed",
    'Publish the tool, or correct the id in the workflow.',
  ),
  'workflow-tools-unknown': warning(
    "A shed does not tell a workflow's tools",
    "Also give the command the workflow's file, or have the shed upgraded.",
  ),
  'other-shed': warning(
    'Tools of another shed were looked up here',
    'See "Other sheds" in docs/galaxy-admins/locks.md.',
  ),
  'conflicting-requirements': warning('Tools need different versions of a package', 'Use an environment for each.'),
  'requirement-left-out': warning('A requirement is not in the environment', 'Install it by other means.'),
  'left-out': warning('An item of the list is left out', 'Nothing, if you can do without it.'),
  'trusted-only': warning('Only a trusted workflow could publish this', 'Merge the change, and let that publish it.'),
  'awaits-review': warning('The revision is held for review', 'Nothing: it becomes public when a site admin approves.'),
  'invalid-app': warning("Part of an app's description is not used", 'Mend the field that is named.'),
  'odd-entry': warning('A field of a record is not used', 'Mend the field that is named.'),
  'moved-tag': warning('A tag or branch has moved since it was published', 'Publish the change under a new tag.'),
  'no-releases': warning('A release line selects nothing', 'Push a tag, or check the range.'),
  'odd-repository': warning('Part of a repository is not published', 'Commit the files themselves.'),
  interrupted: warning('A visit was cut short', 'Nothing: it went on from there.'),
  'dead-link': warning('A link in a guide leads nowhere', 'Correct the link, or add what it names.'),
  'odd-guide': warning('Part of a guide is not shown', 'Check the file that is named.'),
  'odd-dockstore-yml': warning('Part of .dockstore.yml was not used', 'Check the entry or the file that is named.'),
  'odd-shed-yml': warning('Part of .shed.yml was not used', 'Check the key that is named.'),
} as const satisfies Record<string, Entry>;

export type ErrorCode = keyof typeof ERRORS;
export type WarningCode = keyof typeof WARNINGS;
