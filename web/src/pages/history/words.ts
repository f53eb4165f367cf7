import type { Edit, InstallableRef } from '../../api/types';
import { fullName } from '../../format';

/** `annotations.screenshotUrls` is "screenshots". */
export function fieldName(field: string): string {
  return field
    .replace(/^\w+\./, '')
    .replace(/Url(s?)$/, '$1')
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

const LABELS: Partial<Record<string, string>> = {
  'record.license': 'Licence',
  'record.sourceUrl': 'Source code',
  'annotations.broken': 'What goes wrong',
  'annotations.documentationUrl': 'Documentation that was found',
};

/** Names a field as a heading, in the words of the forms. */
export function fieldLabel(field: string): string {
  return LABELS[field] ?? fieldName(field).replace(/^./, (first) => first.toUpperCase());
}

export function summaryOf({ action, target, fields }: Edit): string {
  const names = fields
    .map((field) => (field === 'annotations.broken' ? 'whether it is broken' : fieldName(field)))
    .join(', ');
  return {
    create: 'Created',
    edit: `Changed ${names}`,
    revert: `Reverted ${names} to edit ${target ?? ''}`,
    undo: `Undid edit ${target ?? ''}`,
    hide: `Took back the hidden edit ${target ?? ''}`,
  }[action];
}

/** A value of any field, as lines of text. */
export function linesOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(linesOf);
  if (value === undefined || value === null || value === '') return [];
  if (typeof value === 'string') return value.split('\n');
  if (typeof value !== 'object') return [JSON.stringify(value)];
  if ('owner' in value) {
    const { version, note, ...name } = value as InstallableRef & { version?: string; note?: string };
    return [`${fullName(name)}${version ? `@${version}` : ''}${note ? `: ${note}` : ''}`];
  }
  if ('reason' in value && 'by' in value) return [`${String(value.reason)} (${String(value.by)})`];
  const parts = Object.entries(value).map(([name, part]) => `${name}: ${linesOf(part).join(' ')}`);
  return [parts.join(' · ')];
}
