import type { Edit } from '../../api/types';

/** `annotations.screenshotUrls` is "screenshots". */
export function fieldName(field: string): string {
  return field
    .replace(/^\w+\./, '')
    .replace(/Url(s?)$/, '$1')
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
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
  if (typeof value === 'string') return value.split('\n');
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [JSON.stringify(value)];
  if ('reason' in value && 'by' in value) return [`${String(value.reason)} (${String(value.by)})`];
  const parts = Object.entries(value).map(([name, part]) => `${name}: ${linesOf(part).join(' ')}`);
  return [parts.join(' · ')];
}
