import type { Source } from '../../api/types';

export type SourceDraft = Record<'url' | 'subdirectory' | 'version' | 'every', string> & { skipUnchanged: boolean };

export function draftOf(source?: Source): SourceDraft {
  const { url = '', subdirectory = '', version = '', everyMinutes = 60 } = source ?? {};
  return {
    url,
    subdirectory,
    version,
    every: String(everyMinutes ?? ''),
    skipUnchanged: !source || !!source.skipUnchanged,
  };
}

export function isGit({ url }: SourceDraft): boolean {
  return /^\s*git\+/i.test(url);
}

export function bodyOfDraft(draft: SourceDraft): { url: string; everyMinutes: number | null } {
  const forGit = isGit(draft) && {
    subdirectory: draft.subdirectory.trim() || null,
    version: draft.version.trim() || null,
    skipUnchanged: draft.skipUnchanged,
  };
  return { url: draft.url, everyMinutes: Number(draft.every) || null, ...forGit };
}
