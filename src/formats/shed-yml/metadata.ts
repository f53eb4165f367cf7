import type { AppMetadata } from '../aiidalab/app.js';
import type { Warning } from '../errors/shed-error.js';
import { withoutBlanks } from '../fields.js';
import { RECORD_LIMITS } from '../record-limits.js';
import { clipped, storableText } from '../text.js';
import { type RepositoryConfig, shedYmlWarning } from './config.js';

export interface Metadata {
  synopsis?: string;
  description?: string;
  homepage?: string;
  sourceUrl?: string;
  license?: string;
  tags?: string[];
}

/** Returns the metadata as the shed stores it. The Tool Shed takes any text, so what does not fit is only a warning. */
export function metadataOf(repository: RepositoryConfig, warnings: Warning[]): Metadata {
  const warn = (key: keyof RepositoryConfig, what: string): void =>
    void warnings.push(shedYmlWarning(`${key} ${what}.`, repository.lines?.[key]));

  function upTo(key: 'license' | 'homepage_url' | 'remote_repository_url', length: number): string | undefined {
    const text = storableText(repository[key] ?? '');
    if (text.length <= length) return text || undefined;
    warn(key, `is left out: it has more than ${length} characters`);
    return undefined;
  }

  function link(key: 'homepage_url' | 'remote_repository_url'): string | undefined {
    const url = upTo(key, RECORD_LIMITS.link);
    if (url === undefined || (/^(https?|ftp):\/\/\S+$/i.test(url) && URL.canParse(url))) return url;
    warn(key, `is left out: "${url}" is not an http, https or ftp URL`);
    return undefined;
  }

  const { long_description: description = '', categories } = repository;
  if (description.length > RECORD_LIMITS.description) {
    warn('long_description', `is cut off after ${RECORD_LIMITS.description} characters`);
  }
  return {
    synopsis: toSynopsis(repository.description ?? '') || undefined,
    description: clipped(description, RECORD_LIMITS.description) || undefined,
    homepage: link('homepage_url'),
    sourceUrl: link('remote_repository_url'),
    license: upTo('license', RECORD_LIMITS.license),
    tags: categories && toTags(categories, (what) => warn('categories', what)),
  };
}

/** The rest of an app's metadata reaches its record through `describeApp`. */
export function metadataOfApp({ description, external_url: homepage = '', categories = [] }: AppMetadata): Metadata {
  return withoutBlanks({
    synopsis: toSynopsis(description ?? ''),
    homepage: homepage.length > RECORD_LIMITS.link ? '' : homepage,
    tags: toTags(categories),
  });
}

function toTags(categories: readonly string[], warn?: (what: string) => void): string[] {
  const { tag: length, tags: count } = RECORD_LIMITS;
  const tags = [...new Set(categories)].map(storableText).filter((tag) => {
    if (tag.length > length) warn?.(`leaves out "${clipped(tag, 30)}...", which has more than ${length} characters`);
    return tag !== '' && tag.length <= length;
  });
  const surplus = tags[count];
  if (surplus !== undefined) warn?.(`leaves out "${surplus}" and all after it, because there can be only ${count}`);
  return tags.slice(0, count);
}

export function toSynopsis(text: string): string {
  const line = storableText(text).trim().replace(/\s+/g, ' ');
  return line.length > RECORD_LIMITS.synopsis
    ? `${clipped(line, RECORD_LIMITS.synopsis - 4).replace(/ \S*$/, '')} ...`
    : line;
}
