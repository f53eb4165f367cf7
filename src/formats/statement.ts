/** A statement is the part of its installable's record that a revision keeps, because it may change with a release. */
import { z } from 'zod';
import { withoutUndefined } from './fields.js';

export const Statement = z
  .object({
    synopsis: z.string(),
    homepage: z.string().nullable(),
    sourceUrl: z.string().nullable(),
    license: z.string().nullable(),
  })
  .partial()
  .meta({ id: 'Statement' });

export type Statement = z.infer<typeof Statement>;

export const STATED_FIELDS = Statement.keyof().options;

/** A field that is absent was not stated or is not known, and today's record stands in for it. */
export interface KeptStatement extends Statement {
  /** The licence of the revision's CITATION.cff. */
  citationLicense?: string;
  /** The uploader's client sends these fields after the archive, in a request of their own. */
  awaited?: (keyof Statement)[];
}

const LICENSE_SOURCES = ['tools', 'workflows', 'citation', 'stated', 'installable'] as const;

export const License = z
  .object({
    text: z.string().describe('The names, joined by AND'),
    names: z.array(z.string()).describe('As their authors wrote them; best SPDX expressions'),
    source: z
      .enum(LICENSE_SOURCES)
      .describe(
        '`tools`, `workflows`, `citation`: its files. `stated`: the record when it was published. ' +
          "`installable`: today's record, because none is recorded for the revision",
      ),
    note: z.string().describe('Says the same to people'),
  })
  .meta({ id: 'License' });

export type License = z.infer<typeof License>;

const NOTES: Record<License['source'], string> = {
  tools: 'Stated by its tools.',
  workflows: 'Stated by its workflows.',
  citation: 'Stated by its CITATION.cff.',
  stated: 'Stated with this revision.',
  installable: "This is the installable's licence today. None is recorded for this revision.",
};

export function describeLicense(license: License | null): string {
  return license ? `${license.text}. ${license.note}` : 'Not stated';
}

type Licensed = readonly { license?: string | null }[];

/** Picks the fields of a statement from a record, or from anything else that has some of them. */
export function statementOf({ synopsis, homepage, sourceUrl, license }: Statement): Statement {
  return withoutUndefined({ synopsis, homepage, sourceUrl, license });
}

/** Decides a revision's licence. Its files come first, and of those CITATION.cff last, as it may cover a whole repository. */
export function licenseOf(
  { tools, workflows }: { tools: Licensed; workflows: Licensed },
  { citationLicense, license }: KeptStatement = {},
  today: string | null = null,
): License | null {
  const ofParts = [...tools, ...workflows].flatMap((part) => part.license ?? []);
  if (ofParts.length > 0) return licensed(ofParts, tools.some((tool) => tool.license) ? 'tools' : 'workflows');
  if (citationLicense) return licensed([citationLicense], 'citation');
  if (license) return licensed([license], 'stated');
  return license === undefined && today ? licensed([today], 'installable') : null;
}

function licensed(given: readonly string[], source: License['source']): License {
  const names = [...new Map(given.map((name) => [name.toLowerCase(), name])).values()];
  const terms = names.map((name) => (names.length > 1 && / OR /i.test(name) ? `(${name})` : name));
  return { text: terms.join(' AND '), names, source, note: NOTES[source] };
}
