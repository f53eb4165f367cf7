import { storableText } from '../../../formats/text.js';
import { line, link, prose } from '../../../platform/http/fields.js';
import { tagName } from '../../../registry/tags/tags.schemas.js';
import type { RemoteMetadata } from './shed-reader.js';

const LONGEST = { synopsis: 1000, description: 50_000, license: 200 };

/** Old metadata is never refused: text that is too long is cut, and what is no link or tag is dropped. */
export function usableMetadata(
  given: Partial<{ [Field in keyof RemoteMetadata]: RemoteMetadata[Field] | null }>,
): RemoteMetadata {
  const text = (field: keyof typeof LONGEST, form = line): string =>
    form(LONGEST[field]).parse(storableText((given[field] ?? '').slice(0, LONGEST[field])));
  return {
    synopsis: text('synopsis'),
    description: text('description', prose),
    license: text('license') || null,
    homepage: link.safeParse(given.homepage).data ?? null,
    sourceUrl: link.safeParse(given.sourceUrl).data ?? null,
    tags: (given.tags ?? []).flatMap((tag) => tagName.safeParse(tag).data ?? []),
  };
}
