import { type GuideLink, type Guides, messageOf, messageOfLink } from '../../formats/guides/guides.js';
import { withFallbacks } from '../../formats/languages.js';
import { formatName } from '../../formats/names.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import type { DocumentView, GuidesView } from './guides.schemas.js';

const ENGLISH = 'en';

/** Returns the guides in the first wanted language that they have, or else in English. */
export function viewGuides(
  guides: Guides,
  wanted: readonly string[],
  installables: readonly InstallableView[],
): GuidesView {
  const languages = [ENGLISH, ...Object.keys(guides.translations).sort()];
  const language = wanted.flatMap(withFallbacks).find((each) => languages.includes(each)) ?? ENGLISH;
  const known = new Map(
    withFallbacks(language)
      .toReversed()
      .flatMap((each) => guides.translations[each] ?? []),
  );
  const translate = (text: string): string => known.get(messageOf(text)) ?? text;
  const translateLink = (link: GuideLink): GuideLink => {
    const [, label, url] = /^\[(.+)\]\((\S+)\)$/s.exec(known.get(messageOfLink(link)) ?? '') ?? [];
    return label && url ? { label, url } : { ...link, label: translate(link.label) };
  };
  const translated = <Item extends { title: string; description: string }>(item: Item): Item => ({
    ...item,
    title: translate(item.title),
    description: translate(item.description),
  });

  const documents = new Map<string, DocumentView>(
    guides.documents.map((document) => [
      document.id,
      { ...translated(document), links: document.links.map(translateLink) },
    ]),
  );
  const byName = new Map(installables.map((installable) => [formatName(installable), installable]));
  const categories = guides.categories.map((category) => {
    const found = category.entries.flatMap(({ rank, ...entry }) => {
      const document = 'document' in entry ? documents.get(entry.document) : undefined;
      const installable = 'installable' in entry ? byName.get(formatName(entry.installable)) : undefined;
      const title = document?.title ?? installable?.title ?? installable?.name;
      return title === undefined ? [] : { rank, title, entry: { document, installable } };
    });
    found.sort((left, right) => left.rank - right.rank || left.title.localeCompare(right.title, ENGLISH));
    return { ...translated(category), entries: found.map(({ entry }) => entry) };
  });
  const pages = guides.pages.map(({ id, title, blocks }) => ({
    id,
    title: translate(title),
    blocks: blocks.map((block) => {
      if ('document' in block) return { document: documents.get(block.document) };
      if ('category' in block) return block;
      return {
        markdown: block.pieces
          .map((piece) => ('prose' in piece ? translate(piece.prose) : piece.markup))
          .join('')
          .replace(/^\n+|\n+$/g, ''),
      };
    }),
  }));
  return { language, languages, pages, categories };
}
