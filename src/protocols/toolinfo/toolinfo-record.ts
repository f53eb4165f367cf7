import { z } from 'zod';
import { asLink } from '../../formats/citation/work.js';
import { withoutBlanks } from '../../formats/fields.js';
import { clipped } from '../../formats/text.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { pageUrl } from '../addresses.js';

const MAX_URL_LENGTH = 2047;
const MAX_LANGUAGE_LENGTH = 16;
/** The only images that the format allows. */
const COMMONS_FILE = /^https:\/\/commons\.wikimedia\.org\/wiki\/File:.+\..+$/;

const [text, texts] = [z.string().optional(), z.array(z.string()).optional()];

export const ToolinfoRecord = z
  .object({
    name: z.string(),
    title: z.string(),
    description: z.string(),
    url: z.string(),
    subtitle: text,
    author: z.array(z.object({ name: z.string(), url: text })).optional(),
    keywords: text,
    repository: text,
    license: text,
    sponsor: text,
    icon: text,
    deprecated: z.boolean().optional(),
    replaced_by: text,
    experimental: z.boolean().optional(),
    available_ui_languages: texts,
    technology_used: texts,
    user_docs_url: text,
    feedback_url: text,
    bugtracker_url: text,
    tool_type: z.string(),
    _schema: z.string(),
  })
  .meta({ id: 'ToolinfoRecord', description: 'By the toolinfo schema 1.2.2' });

export type ToolinfoRecord = z.infer<typeof ToolinfoRecord>;

export function toolinfoOf(shedUrl: string, installable: InstallableView): ToolinfoRecord {
  const { owner, name, type, title, synopsis, description, successor, icon } = installable;
  const page = pageUrl(shedUrl, { owner, name });
  return ToolinfoRecord.parse({
    // Names are global where this is read, and lose their dots and doubled hyphens there.
    name: `${owner}__${name}`,
    title: title || name,
    description: description || synopsis || name,
    url: (type === 'external' ? link(installable.homepage) : undefined) ?? page,
    ...withoutBlanks({
      subtitle: installable.subtitle ?? (description && clipped(synopsis, 255)),
      author: installable.authors.map((author) =>
        withoutBlanks({ name: author.name, url: link(author.orcid ?? author.url) }),
      ),
      keywords: clipped(installable.tags.map((tag) => tag.replaceAll(',', '')).join(', '), MAX_URL_LENGTH),
      repository: link(installable.sourceUrl),
      license: installable.license,
      sponsor: installable.sponsor,
      icon: COMMONS_FILE.test(icon ?? '') ? link(icon) : undefined,
      deprecated: installable.deprecated || undefined,
      replaced_by: successor && pageUrl(shedUrl, successor),
      experimental: installable.state === 'development' || undefined,
      available_ui_languages: installable.languages.filter(({ length }) => length <= MAX_LANGUAGE_LENGTH),
      technology_used: installable.technologies,
      user_docs_url: link(installable.documentationUrl),
      feedback_url: link(installable.feedbackUrl),
      bugtracker_url: link(installable.bugTrackerUrl),
    }),
    tool_type: type === 'app' ? 'web app' : 'other',
    _schema: '/toolinfo/1.2.2',
  });
}

function link(url: string | null | undefined): string | undefined {
  const strict = asLink(url);
  return strict && strict.length <= MAX_URL_LENGTH ? strict : undefined;
}
