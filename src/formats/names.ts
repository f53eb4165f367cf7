/** The rules for owners, installables and versions. Each check returns what is wrong, or undefined. */
import { ShedError } from './errors/shed-error.js';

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

/** A name that is created here must have one of these two forms. */
export const OWNER_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{1,79}$/;
export const INSTALLABLE_NAME = /^[A-Za-z0-9][A-Za-z0-9_-]{1,79}$/;

/** An import keeps whatever name a Tool Shed allows, such as `x/_helper`. So a name that exists may have these forms. */
export const ANY_OWNER_NAME = /^[A-Za-z0-9._-]{1,255}$/;
export const ANY_INSTALLABLE_NAME = /^[A-Za-z0-9_-]{1,80}$/;

export function ownerNameProblem(name: string): string | undefined {
  return nameProblem(name, OWNER_NAME, '2-80 letters, digits, ".", "_" or "-", starting with a letter or digit');
}

export function installableNameProblem(name: string): string | undefined {
  return nameProblem(name, INSTALLABLE_NAME, '2-80 letters, digits, "_" or "-", starting with a letter or digit');
}

export function anyOwnerNameProblem(name: string): string | undefined {
  // In a URL or a path, these would lead elsewhere.
  if (name === '.' || name === '..') return `cannot be "${name}"`;
  return nameProblem(name, ANY_OWNER_NAME, '1-255 letters, digits, ".", "_" or "-"');
}

export function anyInstallableNameProblem(name: string): string | undefined {
  return nameProblem(name, ANY_INSTALLABLE_NAME, '1-80 letters, digits, "_" or "-"');
}

function nameProblem(name: string, pattern: RegExp, form: string): string | undefined {
  if (!pattern.test(name)) return `must be ${form}`;
  return name.toLowerCase() === RESERVED_NAME ? `cannot be "${RESERVED_NAME}", which is reserved` : undefined;
}

export function newNameProblem(field: 'owner' | 'name', name: string): string | undefined {
  return field === 'owner' ? ownerNameProblem(name) : installableNameProblem(name);
}

/** Throws unless people may give this name to a new owner or installable. */
export function requireNewName(field: 'owner' | 'name', name: string): void {
  const problem = newNameProblem(field, name);
  if (problem)
    throw ShedError.at(field, 'invalid-request', `The new ${field} "${name}" ${problem}.`, 'Choose another.');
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
