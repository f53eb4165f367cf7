/** An upload publishes one candidate. It creates nothing until all that can be known beforehand has been checked. */
import { createReadStream, openAsBlob } from 'node:fs';
import { sha256OfStream } from '../../formats/archive/loose-files.js';
import { refuseWarnings } from '../../formats/errors/fail-on.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { RevisionName } from '../../formats/names.js';
import type { Candidate } from '../../formats/shed-yml/candidates.js';
import { statementOf } from '../../formats/statement.js';
import type { Verdict } from '../../ingest/checks/checks.schemas.js';
import type { AboutView } from '../../registry/about/about.controller.js';
import type { MeView } from '../../registry/auth/auth.schemas.js';
import type { InstallableDetail } from '../../registry/installables/installables.schemas.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { withScratchFolder } from '../cleanup.js';
import { installableRoute, route } from '../client.js';
import { failureOf, hasCode } from '../failures.js';
import { signFile } from '../gpg.js';
import type { Session } from '../session.js';
import { lookUpWorkflowAddresses } from '../workflow-addresses.js';
import { labelOf, type Outcome, refusal, type Row } from './candidate.js';
import type { Checks } from './checks.js';
import { lookUpInstallable, publishFirst, updateMetadata } from './installables.js';
import { type Earlier, privatePins, requireNoneRefused } from './references.js';
import { requireKnownKey, signStored } from './signing.js';

export interface UploadOptions {
  version?: string;
  message?: string;
  private?: boolean;
  sign?: boolean;
  key?: string;
  dryRun?: boolean;
  failOn?: string[];
}

export interface Run extends Session {
  shed: AboutView;
  /** Only a dry run goes on without an account. */
  me: MeView | undefined;
  options: UploadOptions;
  checks: Checks;
}

export async function upload(run: Run, candidate: Candidate, earlier: Earlier): Promise<Outcome> {
  const { client, options, checks } = run;
  requireNoneRefused(candidate, earlier);
  const existing = await lookUpInstallable(client, candidate);
  if (candidate.type === 'suite' && existing && existing.type !== 'suite') {
    throw new ShedError('wrong-type', `${labelOf(candidate)} is a ${existing.type}, not a suite.`);
  }
  const pins = privatePins(candidate, earlier);
  if (options.dryRun) return foresee(run, candidate, existing, pins);

  // The shed refuses for its own warnings too, but only once the owner exists, and it never sees .shed.yml.
  const verdict = !existing || options.failOn ? await checks.beforePublishing(candidate, pins) : undefined;
  const refused = verdict && refusalForWarnings(run, candidate, verdict);
  return refused ?? finish(run, candidate, existing, await send(run, candidate, existing, pins));
}

async function foresee(
  run: Run,
  candidate: Candidate,
  existing: InstallableDetail | undefined,
  pins: readonly RevisionName[],
): Promise<Outcome> {
  const { me, checks } = run;
  const verdict = await checks.foresee(candidate, pins);
  const refused = refusalForWarnings(run, candidate, verdict);
  if (refused) return refused;
  if (verdict.outcome !== 'unchanged') {
    // A rehearsal also knows the quotas, but needs a credential, the installable and the revisions to pin.
    if (me && existing && checks.foreseenFor(candidate).length === 0) {
      return finish(run, candidate, existing, await send(run, candidate, existing, pins));
    }
    await withScratchFolder(candidate.pack);
  }
  const { version, state } = verdict.revision;
  return rowOf(candidate, { ...verdict, ...verdict.stored, version, public: state === 'latest' || state === 'public' });
}

/** The warnings of an unchanged package are old, so they refuse nothing. */
function refusalForWarnings({ options }: Run, candidate: Candidate, verdict: Verdict): Outcome | undefined {
  const warnings = [...candidate.warnings, ...verdict.warnings];
  try {
    if (verdict.outcome !== 'unchanged') refuseWarnings(warnings, options.failOn);
    return undefined;
  } catch (error) {
    return refusal(candidate, failureOf(error), warnings);
  }
}

function send(
  run: Run,
  candidate: Candidate,
  existing: InstallableDetail | undefined,
  pins: readonly RevisionName[],
): Promise<Published> {
  const { client, me, options } = run;
  const { owner, name, type, metadata } = candidate;
  return withScratchFolder(async (folder) => {
    const archive = await candidate.pack(folder);
    const signature = options.sign && !options.dryRun ? await signFile(archive, options.key) : undefined;
    const post = async (path: string, installable?: object): Promise<Published> => {
      const form = await formOf(archive, signature, options);
      form.set('pins', JSON.stringify(pins));
      if (installable) form.set('installable', JSON.stringify(installable));
      form.set('statement', JSON.stringify(statementOf({ ...metadata, synopsis: synopsisFor(candidate, existing) })));
      return client.ask<Published>(path, form).catch((error: unknown) => {
        // A shed of an earlier release keeps no statements, and refuses the field.
        if (!hasCode(error, 'invalid-request') || !/no field .*"statement"/.test(failureOf(error).detail)) throw error;
        form.delete('statement');
        return client.ask<Published>(path, form);
      });
    };
    const afterwards = (): Promise<Published> => post(`${installableRoute(candidate)}/revisions`);
    if (existing) return afterwards();

    if (signature !== undefined) await requireKnownKey(client, signature, [me?.name ?? owner, owner]);
    const synopsis = metadata.synopsis ?? (options.private ? name : candidate.fallbackSynopsis);
    const record = { ...metadata, type, synopsis };
    const atOnce = (): Promise<Published> => post(route`/uploads?owner=${owner}&name=${name}`, record);
    return publishFirst(run, { ...record, owner, name }, { atOnce, afterwards });
  });
}

/** The files give a synopsis only until the installable has one that is more than its name. */
function synopsisFor(candidate: Candidate, existing: InstallableDetail | undefined): string | undefined {
  const hasOwn = existing && existing.synopsis !== candidate.name;
  return candidate.metadata.synopsis ?? (hasOwn ? undefined : candidate.fallbackSynopsis);
}

async function formOf(archive: string, signature: string | undefined, options: UploadOptions): Promise<FormData> {
  const form = new FormData();
  form.set('archive', await openAsBlob(archive), 'archive');
  form.set('sha256', await sha256OfStream(createReadStream(archive)));
  form.set('public', String(!options.private));
  form.set('dryRun', String(options.dryRun ?? false));
  if (options.version !== undefined) form.set('version', options.version);
  if (options.message !== undefined) form.set('message', options.message);
  if (options.failOn) form.set('failOn', options.failOn.join());
  if (signature !== undefined) form.set('signature', new Blob([signature]), 'archive.asc');
  return form;
}

/** Signs and updates the record. The revision is stored by now, so a failure here does not count as a refusal. */
async function finish(
  { client, options }: Run,
  candidate: Candidate,
  existing: InstallableDetail | undefined,
  revision: Published,
): Promise<Outcome> {
  const { filesDigest } = candidate;
  const warnings = revision.warnings.filter(({ code }) => code !== 'signature-not-stored');
  const outcome = rowOf(candidate, { ...revision, warnings });
  try {
    if (warnings.length < revision.warnings.length) {
      outcome.signed = (await signStored(client, revision, { key: options.key, filesDigest })).signed;
    }
    // The installable's record is public, so a private upload leaves it alone.
    if (existing && !options.dryRun && !options.private) {
      await updateMetadata(client, existing, { ...candidate.metadata, synopsis: synopsisFor(candidate, existing) });
    }
    if (!options.dryRun) outcome.workflows = await lookUpWorkflowAddresses(client, revision);
    return outcome;
  } catch (error) {
    return { ...outcome, ...failureOf(error) };
  }
}

function rowOf(
  { directory, owner, name, warnings }: Candidate,
  revision: Pick<Published, 'version' | 'outcome' | 'public' | 'warnings'> & Pick<Row, 'sha256' | 'signed'>,
): Row {
  return {
    directory,
    owner,
    name,
    version: revision.version,
    status: revision.outcome === 'unchanged' ? 'unchanged' : 'published',
    sha256: revision.sha256,
    public: revision.public,
    signed: revision.signed,
    warnings: [...warnings, ...revision.warnings],
  };
}
