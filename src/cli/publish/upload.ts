/** An upload publishes one candidate. It creates nothing until all that can be known beforehand has been checked. */
import { createReadStream, openAsBlob } from 'node:fs';
import { sha256OfStream } from '../../formats/archive/loose-files.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Candidate } from '../../formats/shed-yml/candidates.js';
import type { AboutView } from '../../registry/about/about.controller.js';
import type { MeView } from '../../registry/auth/auth.schemas.js';
import type { InstallableDetail } from '../../registry/installables/installables.schemas.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { withScratchFolder } from '../cleanup.js';
import { installableRoute } from '../client.js';
import { failureOf } from '../failures.js';
import { signFile } from '../gpg.js';
import type { Session } from '../session.js';
import { lookUpWorkflowAddresses } from '../workflow-addresses.js';
import { labelOf, type Outcome } from './candidate.js';
import { createInstallable, lookUpInstallable, updateMetadata } from './installables.js';
import { requireAllowed } from './permission.js';
import { type Earlier, privatePins, requireNoneRefused, requireResolvable } from './references.js';
import { requireKnownKey, signStored } from './signing.js';

export interface UploadOptions {
  version?: string;
  message?: string;
  private?: boolean;
  sign?: boolean;
  key?: string;
  dryRun?: boolean;
}

export interface Run extends Session {
  shed: AboutView;
  me: MeView;
  options: UploadOptions;
}

export async function upload(run: Run, candidate: Candidate, earlier: Earlier): Promise<Outcome> {
  const { client, shed, me, options } = run;
  const { owner, name, type, metadata } = candidate;
  requireNoneRefused(candidate, earlier);
  const existing = await lookUpInstallable(client, candidate);
  if (type === 'suite' && existing && existing.type !== type) {
    throw new ShedError('wrong-type', `${labelOf(candidate)} is a ${existing.type}, not a suite.`);
  }
  // The shed can rehearse only what it has: the installable, and the revisions to pin.
  const onlyForeseen =
    options.dryRun && (!existing || [...earlier.values()].some(({ status }) => status === 'published'));
  if (!existing || onlyForeseen) {
    await requireResolvable(client, candidate, { earlier, publicUrl: shed.url, isPublic: !options.private });
  }
  if (onlyForeseen) return foresee(run, candidate, existing);

  const revision = await withScratchFolder(async (folder) => {
    const archive = await candidate.pack(folder);
    const signature = options.sign && !options.dryRun ? await signFile(archive, options.key) : undefined;
    if (!existing) {
      if (signature !== undefined) await requireKnownKey(client, signature, [me.name, owner]);
      await createInstallable(run, {
        ...metadata,
        owner,
        name,
        type,
        synopsis: metadata.synopsis ?? (options.private ? name : candidate.fallbackSynopsis),
      });
    }
    const form = await formOf(archive, signature, options);
    form.set('pins', JSON.stringify(privatePins(candidate, earlier)));
    const path = `${installableRoute(candidate)}/revisions`;
    return client.ask<Published>(path, form);
  });
  return finish(run, candidate, existing, revision);
}

async function formOf(archive: string, signature: string | undefined, options: UploadOptions): Promise<FormData> {
  const form = new FormData();
  form.set('archive', await openAsBlob(archive), 'archive');
  form.set('sha256', await sha256OfStream(createReadStream(archive)));
  form.set('public', String(!options.private));
  form.set('dryRun', String(options.dryRun ?? false));
  if (options.version !== undefined) form.set('version', options.version);
  if (options.message !== undefined) form.set('message', options.message);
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
  const { directory, owner, name, filesDigest } = candidate;
  const warnings = revision.warnings.filter(({ code }) => code !== 'signature-not-stored');
  const outcome: Outcome = {
    directory,
    owner,
    name,
    version: revision.version,
    status: revision.outcome === 'unchanged' ? 'unchanged' : 'published',
    sha256: revision.sha256,
    public: revision.public,
    signed: revision.signed,
    warnings: [...candidate.warnings, ...warnings],
  };
  try {
    if (warnings.length < revision.warnings.length) {
      outcome.signed = (await signStored(client, revision, { key: options.key, filesDigest })).signed;
    }
    // The installable's record is public, so a private upload leaves it alone.
    if (existing && !options.dryRun && !options.private) {
      const fallback = existing.synopsis === name ? candidate.fallbackSynopsis : undefined;
      await updateMetadata(client, existing, {
        ...candidate.metadata,
        synopsis: candidate.metadata.synopsis ?? fallback,
      });
    }
    if (!options.dryRun) outcome.workflows = await lookUpWorkflowAddresses(client, revision);
    return outcome;
  } catch (error) {
    return { ...outcome, ...failureOf(error) };
  }
}

async function foresee(run: Run, candidate: Candidate, existing: InstallableDetail | undefined): Promise<Outcome> {
  const { options } = run;
  const { directory, owner, name, warnings, contentWarnings } = candidate;
  await requireAllowed(run, candidate, existing);
  const version = options.version ?? null;
  return {
    directory,
    owner,
    name,
    version,
    status: 'published',
    public: !options.private,
    warnings: [...warnings, ...contentWarnings],
  };
}
