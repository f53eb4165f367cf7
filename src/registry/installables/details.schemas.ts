/** The details are the part of the record that is stored as JSON, so a new field is one line here. */
import { z } from 'zod';
import { asOrcid } from '../../formats/citation/work.js';
import { MAX_AUTHORS, MAX_TITLE_LENGTH, STATES } from '../../formats/description.js';
import { isLanguageTag, canonicalLanguage } from '../../formats/languages.js';
import { line, link, setOf } from '../../platform/http/fields.js';

const name = line(MAX_TITLE_LENGTH).min(1, 'cannot be empty');
const text = line(MAX_TITLE_LENGTH).nullable().default(null);
const optionalLink = link.nullable().default(null);

const Author = z
  .strictObject({
    name,
    affiliation: name.optional(),
    orcid: z
      .string()
      .refine(asOrcid, 'must be an ORCID, such as 0000-0002-1825-0097')
      .overwrite((given) => asOrcid(given) ?? given)
      .optional(),
    url: link.optional(),
  })
  .meta({ id: 'RecordAuthor' });

export const languageTag = z
  .string()
  .trim()
  .refine(isLanguageTag, 'must be a language code, such as en or pt-BR')
  .overwrite(canonicalLanguage);

export const Details = z.object({
  title: text.describe('The name for people'),
  subtitle: text,
  authors: setOf(Author, MAX_AUTHORS),
  sponsor: text.describe('Who pays for the work'),
  icon: line(2000)
    .refine(
      (icon) => !/^(\/|[a-z][\w+.-]*:)/i.test(icon) || link.safeParse(icon).success,
      'must be a URL, or a path in the archive',
    )
    .nullable()
    .default(null)
    .describe('A URL, or the path of an image in the latest revision'),
  state: z.enum(STATES).nullable().default(null),
  languages: setOf(languageTag, 300).describe('Those that it speaks to its users'),
  technologies: setOf(name, 50).describe('Programming languages and frameworks'),
  documentationUrl: optionalLink,
  bugTrackerUrl: optionalLink,
  feedbackUrl: optionalLink,
});

export type Details = z.infer<typeof Details>;

export const NO_DETAILS = Details.parse({});
