/** These parsers check arguments and option values for commander. */
import { InvalidArgumentError } from 'commander';
import { ShedError } from '../formats/errors/shed-error.js';
import {
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  type InstallableName,
  LATEST,
  MAX_MESSAGE_LENGTH,
  type RevisionName,
  versionProblem,
} from '../formats/names.js';
import { plainUrl } from '../formats/shed-url.js';
import { readKey } from '../formats/tlog/checkpoint.js';

export type MaybeVersioned = InstallableName & { version?: string };

/** Parses `OWNER/NAME[@VERSION]`. A version may itself hold an `@`. */
export function maybeVersioned(text: string): MaybeVersioned {
  const [, owner, name, version] = /^([^/@]*)\/([^@]*)(?:@(.*))?$/s.exec(text) ?? [];
  if (owner === undefined || name === undefined) throw new InvalidArgumentError('Write it as OWNER/NAME.');
  return {
    owner: ownerName(owner),
    name: installableName(name),
    version: version === undefined || version === LATEST ? version : versionName(version),
  };
}

export function installable(text: string): InstallableName {
  const { owner, name, version } = maybeVersioned(text);
  if (version !== undefined) throw new InvalidArgumentError('This applies to all versions: leave out the @VERSION.');
  return { owner, name };
}

export function ownerOrInstallable(text: string): { owner: string; name?: string } {
  return text.includes('/') ? installable(text) : { owner: ownerName(text) };
}

/** Parses `OWNER/NAME[@VERSION]`, where no version means the latest. */
export function revision(text: string): RevisionName {
  const { owner, name, version = LATEST } = maybeVersioned(text);
  return { owner, name, version };
}

/** Requires the version, because a command that changes a revision must never guess which one is meant. */
export function exactRevision(text: string): RevisionName {
  const { owner, name, version } = maybeVersioned(text);
  if (version === undefined) throw new InvalidArgumentError('Name the version: OWNER/NAME@VERSION.');
  return { owner, name, version };
}

export function ownerName(text: string): string {
  return checked('The owner', text, anyOwnerNameProblem).toLowerCase();
}

export function installableName(text: string): string {
  return checked('The name', text, anyInstallableNameProblem).toLowerCase();
}

export function versionName(text: string): string {
  return checked('The version', text, versionProblem);
}

export function commitMessage(text: string): string {
  if (text.length <= MAX_MESSAGE_LENGTH) return text;
  throw new ShedError('usage', `A commit message can have at most ${MAX_MESSAGE_LENGTH} characters.`);
}

/** Parses a key's fingerprint, also in the spaced form that gpg prints. */
export function fingerprint(text: string): string {
  const digits = text.replace(/^0x|\s/gi, '').toUpperCase();
  if (/^([0-9A-F]{40}|[0-9A-F]{64})$/.test(digits)) return digits;
  throw new InvalidArgumentError('Give the whole fingerprint, as `gpg --fingerprint` shows it.');
}

export function logKey(text: string): string {
  if (readKey(text.trim())) return text.trim();
  throw new InvalidArgumentError('Give the whole key, NAME+ID+BASE64, as `shed verify` shows it.');
}

export function shedAddress(text: string): string {
  const plain = plainUrl(text);
  if (plain === undefined) throw new InvalidArgumentError('Give a plain URL, such as https://toolshed.example.org.');
  return plain;
}

export function positiveNumber(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

/** Makes a parser that collects the values of an argument or option that may be given several times. */
export function each<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Collects a repeated option whose texts may hold commas. An empty text adds nothing. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return text === '' ? earlier : [...earlier, text];
}

/** Collects values that are separated by commas, or given by repeating the option. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((value) => value.trim())
      .filter(Boolean),
  ];
}

function checked(subject: string, text: string, problemOf: (text: string) => string | undefined): string {
  const problem = problemOf(text);
  if (problem !== undefined) throw new InvalidArgumentError(`${subject} ${problem}.`);
  return text;
}

/** Refuses a command whose options ask for no change. */
export function someChange<Change extends object>(change: Change): Change {
  if (Object.values(change).some((value) => value !== undefined)) return change;
  throw new ShedError('usage', 'No option says what to change.');
}

/** Turns an option's empty value into null, which clears the field. */
export function orCleared(value: string | undefined): string | null | undefined {
  return value === '' ? null : value;
}

/** Refuses an empty path, so that an unset variable in a script does not come to mean the current directory. */
export function localPath(text: string): string {
  if (text === '') throw new InvalidArgumentError('The path is empty.');
  return text;
}
