/** These functions describe installables and revisions as text for people. */
import type { AnnotatedView } from '../community/annotations/annotations.js';
import type { WorkflowToolView, WorkflowUse } from '../discovery/workflows/workflows.schemas.js';
import { describeFinding } from '../formats/errors/shed-error.js';
import { formatName } from '../formats/names.js';
import { describeLicense, type License } from '../formats/statement.js';
import type { PinView, RevisionSummary, RevisionView } from '../registry/revisions/revisions.schemas.js';
import { type Cell, day, facts, listing } from './output.js';
import { labelsOf, reasonsOf, standingOf, targetOf } from './standing.js';

export function describeInstallable(
  installable: AnnotatedView,
  revisions: readonly RevisionSummary[],
  latestLicense?: License | null,
): string[] {
  const { annotations } = installable;
  const { broken } = annotations;
  const rows = revisions.map((revision) => [
    revision.version,
    day(revision.createdAt),
    revision.uploader,
    stateOf(revision),
    revision.message,
  ]);
  return [
    ...facts({
      Name: formatName(installable),
      Title: [installable.title, installable.subtitle].filter(Boolean).join(': '),
      Type: installable.type,
      Synopsis: installable.synopsis,
      Review: [installable.review, installable.reviewNote].filter(Boolean).join(': '),
      Deprecated: installable.deprecationReason,
      Successor: installable.successor && formatName(installable.successor),
      Broken: broken && `${broken.reason} (${broken.by}, ${day(broken.at)})`,
      State: installable.state,
      Latest: installable.latest,
      Tags: installable.tags.join(', '),
      Licence: installable.license,
      'Licence of latest':
        latestLicense && latestLicense.text !== installable.license ? describeLicense(latestLicense) : null,
      Authors: installable.authors.map(({ name }) => name).join(', '),
      Sponsor: installable.sponsor,
      Languages: installable.languages.join(', '),
      Technologies: installable.technologies.join(', '),
      Homepage: installable.homepage,
      Source: installable.sourceUrl,
      Documentation: installable.documentationUrl,
      Bugs: installable.bugTrackerUrl,
      Feedback: installable.feedbackUrl,
      'Imported from': installable.importedFrom?.concat(installable.readOnly ? ' (read-only here)' : ''),
      'Controlled by': installable.controller === installable.owner ? null : installable.controller,
      Downloads: installable.downloads,
      Audiences: annotations.audiences.join(', '),
      'Use cases': annotations.useCases.join(', '),
      Topics: annotations.topics.join(', '),
      Screenshots: annotations.screenshotUrls.join(' '),
      Videos: annotations.videoUrls.join(' '),
      Testers: annotations.testers.join(', '),
      Helpers: annotations.helpers.join(', '),
    }),
    ...(installable.description ? ['', installable.description] : []),
    ...(annotations.notes ? ['', 'Notes from the community:', annotations.notes] : []),
    '',
    ...listing(['version', 'date', 'uploader', 'state', 'message'], rows, 'It has no revisions.'),
  ];
}

export function describeRevision(revision: RevisionView): string[] {
  // A shed of an earlier release gives neither.
  const { license, statement } = revision as Partial<RevisionView>;
  return [
    ...facts({
      Revision: formatName(revision),
      Type: revision.type,
      State: stateOf(revision),
      ...factsOfStanding(revision),
      Yanked: revision.yankReason,
      Quarantined: revision.quarantineReason,
      Replacement: revision.replacement && formatName(revision.replacement),
      Message: revision.message,
      Synopsis: statement?.synopsis,
      Licence: license === undefined ? null : describeLicense(license),
      Homepage: statement?.homepage,
      Source: statement?.sourceUrl,
      Uploaded: `${day(revision.createdAt)} by ${revision.uploader}`,
      Archive: `${revision.size} bytes, sha256 ${revision.sha256}`,
      From: revision.origin && [revision.origin.url, revision.origin.subdirectory].join(' '),
      Repository: revision.provenance?.repositoryUrl,
      Commit: revision.origin?.commit ?? revision.provenance?.commit,
      Workflow: revision.provenance && `${revision.provenance.workflow} on ${revision.provenance.ref}`,
      Run: revision.provenance?.runUrl,
      Changeset: revision.changeset,
      Requires: revision.requirements.map(({ name, version }) => [name, version ?? []].flat().join('=')).join(', '),
    }),
    ...section(
      ['tool', 'version', 'name'],
      revision.tools.map(({ id, version, name }) => [id, version, name]),
    ),
    ...(revision.members.length > 0 ? ['', ...describePins('member', revision.members)] : []),
    ...(revision.dependencies.length > 0 ? ['', ...describePins('dependency', revision.dependencies)] : []),
    ...section(
      ['warning', 'from when it was uploaded'],
      revision.warnings.map((warning) => [warning.code, describeFinding(warning)]),
    ),
    ...section(
      ['signed by', 'key', 'status', 'signature ends'],
      revision.signatures.map(({ signer, fingerprint, status, expiresAt }) => [
        signer,
        fingerprint,
        status,
        day(expiresAt),
      ]),
    ),
  ];
}

export function describeWorkflowTools(tools: readonly WorkflowToolView[]): string[] {
  const rows = tools.map((tool) => [
    tool.workflow,
    tool.toolId ?? tool.url,
    tool.toolVersion,
    sourceOf(tool),
    tool.standing && labelsOf(tool.standing),
  ]);
  return section(['workflow', 'uses', 'version', 'from', 'state'], rows);
}

function sourceOf({ status, shed, owner, name, revision, problem }: WorkflowToolView): string {
  const texts = {
    here: revision && formatName(revision),
    missing: `missing: ${problem ?? ''}`,
    'other-shed': `${formatName({ owner: owner ?? '', name: name ?? '' })} on ${shed ?? ''}`,
    'built-in': 'Galaxy',
    subworkflow: 'a subworkflow, whose tools are not listed',
    unreadable: `unreadable: ${problem ?? ''}`,
  };
  return texts[status] ?? status;
}

export function describeWorkflowUses(uses: readonly WorkflowUse[]): string[] {
  const rows = uses.map((use) => [
    formatName(use),
    use.title,
    use.tools.map(({ id, version }) => [id, version ?? []].flat().join(' ')).join(', '),
    use.current ? '' : 'not its latest revision',
  ]);
  return section(['used by', 'workflow', 'tools', ''], rows);
}

/** Returns a table of pins. It has the last two columns only if something is to be said in them. */
export function describePins(heading: string, pins: readonly PinView[], ifEmpty = ''): string[] {
  const rows = pins.map((pin) => {
    const [{ owner, name, version }, standing] = [pin, standingOf(pin)];
    return [
      formatName({ owner, name }),
      version,
      labelsOf(standing),
      targetOf(pin, standing.moveTo),
      reasonsOf(standing),
    ];
  });
  const headings = [heading, 'pinned', 'state', 'move to', 'reason'];
  return listing(
    headings.slice(0, Math.max(3, headings.findLastIndex((_, column) => rows.some((row) => row[column])) + 1)),
    rows,
    ifEmpty,
  );
}

/** A revision's own withdrawals have their lines already. */
function factsOfStanding(revision: RevisionView): Record<string, Cell> {
  const standing = standingOf(revision);
  const remarks = standing.remarks.filter(({ state }) => state !== 'yanked' && state !== 'quarantined');
  return { Reason: reasonsOf({ ...standing, remarks }), 'Move to': targetOf(revision, standing.moveTo) };
}

function stateOf(revision: RevisionSummary): string {
  return [labelsOf(standingOf(revision)), revision.signed && 'signed'].filter(Boolean).join(', ');
}

function section(headings: string[], rows: Cell[][]): string[] {
  return rows.length === 0 ? [] : ['', ...listing(headings, rows, '')];
}

/** Names the role that was held before, because giving a role may take a higher one away. */
export function describeRole(who: string, role: string, where: string, held: string | undefined): string {
  if (held === role) return `${who} already has the role ${role} ${where}.`;
  return `${who} has the role ${role} ${where}${held ? `, in place of ${held}` : ''}.`;
}
