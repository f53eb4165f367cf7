import { api, bodyOf } from '../../api/client';
import type { Source, SourceAddress } from '../../api/types';

export type SourceDraft = Record<'url' | 'name' | 'subdirectory' | 'version' | 'every', string> & {
  /** The kind is empty while the shed is to tell it from the URL. */
  kind: Source['kind'] | '';
  skipUnchanged: boolean;
  deriveVersion: boolean;
};

export const KIND_NAMES: Record<Source['kind'], string> = {
  git: 'Git repository',
  aiidalab: 'AiiDAlab apps.yaml',
  toolinfo: 'toolinfo.json',
};

export function draftOf(source?: Source): SourceDraft {
  const { url = '', kind = '', subdirectory = '', version = '', everyMinutes = 60 } = source ?? {};
  return {
    url,
    kind,
    name: '',
    subdirectory,
    version,
    every: String(everyMinutes ?? ''),
    skipUnchanged: source?.kind !== 'git' || !!source.skipUnchanged,
    deriveVersion: !!source?.deriveVersion,
  };
}

export function guessAddress(url: string, kind: SourceDraft['kind']): Promise<SourceAddress> {
  return bodyOf(api.GET('/sources/guess', { params: { query: { url, kind: kind || undefined } } }));
}

/** The site pauses each source that it adds or changes, so that its dry run is seen before it publishes. */
export async function bodyOfDraft(
  draft: SourceDraft,
): Promise<SourceAddress & Pick<Source, 'everyMinutes' | 'paused'> & { name?: string }> {
  const address = await guessAddress(draft.url, draft.kind);
  const forGit = address.kind === 'git' && {
    name: draft.name.trim() || undefined,
    subdirectory: draft.subdirectory.trim() || null,
    version: draft.version.trim() || null,
    skipUnchanged: draft.skipUnchanged,
    deriveVersion: draft.deriveVersion || null,
  };
  return { ...address, everyMinutes: Number(draft.every) || null, paused: true, ...forGit };
}
