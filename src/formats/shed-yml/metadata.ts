import type { AppMetadata } from '../aiidalab/app.js';
import type { Warning } from '../errors/shed-error.js';
import { withoutBlanks } from '../fields.js';
import { type RepositoryConfig, shedYmlWarning } from './config.js';

export interface Metadata {
  synopsis?: string;
  description?: string;
  homepage?: string;
  sourceUrl?: string;
  license?: string;
  tags?: string[];
}

const MAX_SYNOPSIS_LENGTH = 1000;

/** Returns the metadata as the shed stores it. The Tool Shed takes any text here, so a bad URL is only a warning. */
export function metadataOf(repository: RepositoryConfig, warnings: Warning[]): Metadata {
  function link(key: 'homepage_url' | 'remote_repository_url'): string | undefined {
    const url = repository[key];
    if (!url) return undefined;
    if (/^(https?|ftp):\/\/\S+$/i.test(url) && URL.canParse(url)) return url;
    warnings.push(shedYmlWarning(`${key} is left out: "${url}" is not an http, https or ftp URL.`));
    return undefined;
  }

  return {
    synopsis: toSynopsis(repository.description ?? '') || undefined,
    description: repository.long_description || undefined,
    homepage: link('homepage_url'),
    sourceUrl: link('remote_repository_url'),
    license: repository.license || undefined,
    tags: repository.categories?.filter((category) => category !== ''),
  };
}

/** The rest of an app's metadata reaches its record through `describeApp`. */
export function metadataOfApp({ description, external_url: homepage, categories }: AppMetadata): Metadata {
  return withoutBlanks({ synopsis: toSynopsis(description ?? ''), homepage, tags: categories?.slice(0, 30) });
}

export function toSynopsis(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return line.length > MAX_SYNOPSIS_LENGTH
    ? `${line.slice(0, MAX_SYNOPSIS_LENGTH - 4).replace(/\s*\S*$/, '')} ...`
    : line;
}
