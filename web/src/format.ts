import { faultAt } from './api/problems';
import type { InstallableRef, InstallableType } from './api/types';

export const TYPE_NAMES: Record<InstallableType, string> = {
  tool: 'Tool',
  suite: 'Suite',
  data_manager: 'Data manager',
  package: 'Package',
  visualization: 'Visualization',
  interactive_environment: 'Interactive environment',
  datatype: 'Datatype',
  workflow: 'Workflow',
  app: 'AiiDAlab app',
  external: 'Hosted elsewhere',
};

export const STATE_NAMES = { registered: 'Registered', development: 'In development', stable: 'Stable' };
export const VOCABULARY_NAMES = { audiences: 'Audiences', useCases: 'Use cases' };
export const VOCABULARY_FILTERS = { audiences: 'audience', useCases: 'useCase' };

export function isForGalaxy(type: InstallableType): boolean {
  return type !== 'app' && type !== 'external';
}

export function fullName({ owner, name }: InstallableRef): string {
  return `${owner}/${name}`;
}

/** Reads `owner/name` or `owner/name@version`. A version may itself hold an `@`. */
export function parseName(text: string, field = ''): InstallableRef & { version?: string } {
  const [, owner, name, version] = /^([^/@\s]+)\/([^/@\s]+)(?:@(.+))?$/.exec(text.trim()) ?? [];
  if (!owner || !name) throw faultAt(field, `"${text}" is not of the form owner/name.`);
  return { owner, name, version };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  const power = Math.min(3, Math.floor(Math.log2(bytes) / 10));
  return `${(bytes / 1024 ** power).toFixed(1)} ${'KMG'.charAt(power - 1)}iB`;
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Whether a link to it can only lead somewhere, and not run anything. */
export function isWebUrl(text: string): boolean {
  return /^(https?|ftp):\/\//i.test(text);
}
