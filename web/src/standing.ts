import type { Pin } from './api/types';

export type Standing = Pin['standing'];
export type Remark = Standing['remarks'][number];

export const TONES: Record<Remark['state'], string> = {
  quarantined: 'tone-bad',
  blocked: 'tone-bad',
  yanked: 'tone-warn',
  broken: 'tone-bad',
  replaced: 'tone-warn',
  deprecated: 'tone-warn',
  affected: 'tone-warn',
  outdated: 'tone-warn',
  private: 'tone-info',
  latest: 'tone-good',
};

/** Tells whether a remark says more against a revision than that it is old or private. */
export function isWarning({ state }: Remark): boolean {
  return state !== 'latest' && state !== 'private' && state !== 'outdated';
}
