/** The rules for owners, installables and versions. Each check returns what is wrong, or undefined. */

export const GALAXY_TYPES = [
  'tool',
  'data_manager',
  'suite',
  'package',
  'visualization',
  'interactive_environment',
  'datatype',
  'workflow',
] as const;

/** An `app` is for AiiDAlab. An `external` one only links to software that is hosted elsewhere, and has no revisions. */
export const INSTALLABLE_TYPES = [...GALAXY_TYPES, 'app', 'external'] as const;

export type InstallableType = (typeof INSTALLABLE_TYPES)[number];

export function isForGalaxy(type: InstallableType): boolean {
  return GALAXY_TYPES.some((each) => each === type);
}

export interface InstallableName {
  owner: string;
  name: string;
}

export interface RevisionName extends InstallableName {
  version: string;
}

/** The token of a trusted CI job starts with this. */
export const JOB_TOKEN_PREFIX = 'shed_job_';

export const LATEST = 'latest';
export const MAX_VERSION_LENGTH = 100;

// Galaxy splits clone URLs and tool ids at "/repos/".
const RESERVED_NAME = 'repos';

export const OWNER_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{1,79}$/;
export const INSTALLABLE_NAME = /^[A-Za-z0-9][A-Za-z0-9_-]{1,79}$/;

export function ownerNameProblem(name: string): string | undefined {
  return nameProblem(name, OWNER_NAME, '".", "_" or "-"');
}

export function installableNameProblem(name: string): string | undefined {
  return nameProblem(name, INSTALLABLE_NAME, '"_" or "-"');
}

function nameProblem(name: string, pattern: RegExp, marks: string): string | undefined {
  if (!pattern.test(name)) return `must be 2-80 letters, digits, ${marks}, starting with a letter or digit`;
  return name.toLowerCase() === RESERVED_NAME ? `cannot be "${RESERVED_NAME}", which is reserved` : undefined;
}

export function versionProblem(version: string): string | undefined {
  if (version === '' || Array.from(version).length > MAX_VERSION_LENGTH) {
    return `must be 1-${MAX_VERSION_LENGTH} characters`;
  }
  if (/[/\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u.test(version)) return 'must be printable and hold no slash';
  if (version !== version.trim()) return 'cannot start or end with a space';
  return [LATEST, '.', '..'].includes(version) ? `cannot be "${version}"` : undefined;
}

export const MAX_MESSAGE_LENGTH = 10_000;

/** In lower case, if the text has the form of a changeset id. */
export function asChangesetId(text: string): string | null {
  return /^[0-9a-f]{12,40}$/i.test(text) ? text.toLowerCase() : null;
}

/** `owner/name`, or `owner/name@version`. */
export function formatName({ owner, name, version }: InstallableName & { version?: string | null }): string {
  return version ? `${owner}/${name}@${version}` : `${owner}/${name}`;
}
