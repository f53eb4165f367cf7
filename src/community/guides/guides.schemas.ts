import { z } from 'zod';
import { Finding } from '../../platform/http/fields.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';

export const GuideQuery = z.object({
  language: z.string().max(200).default('en').describe('One or more codes, with commas, the preferred one first'),
});

export const LoadFields = z.strictObject({ dryRun: z.stringbool().default(false).describe('Only check the files') });

const markdown = z.string().describe('Markdown');

const DocumentView = z
  .object({
    id: z.string(),
    title: z.string(),
    description: markdown,
    links: z.array(z.object({ label: z.string(), url: z.string() })),
  })
  .meta({ id: 'GuideDocument' });

const CategoryView = z
  .object({
    id: z.string(),
    title: z.string(),
    description: markdown,
    entries: z
      .array(z.object({ document: DocumentView.optional(), installable: InstallableView.optional() }))
      .describe('In order; each has one of the two'),
  })
  .meta({ id: 'GuideCategory' });

const PageView = z
  .object({
    id: z.string(),
    title: z.string(),
    blocks: z
      .array(
        z.object({ markdown: markdown.optional(), category: z.string().optional(), document: DocumentView.optional() }),
      )
      .describe('Each has one of the three; `category` is an id'),
  })
  .meta({ id: 'GuidePage' });

export const GuidesView = z
  .object({
    language: z.string().describe('The one that was chosen. What it lacks is in English'),
    languages: z.array(z.string()),
    pages: z.array(PageView),
    categories: z.array(CategoryView),
  })
  .meta({ id: 'Guides' });

export const LoadReport = z
  .object({
    pages: z.int(),
    categories: z.int(),
    documents: z.int(),
    messages: z.int().describe('The texts that can be translated'),
    translated: z.record(z.string(), z.int()).describe('How many of them each language has'),
    warnings: z.array(Finding),
    dryRun: z.boolean(),
  })
  .meta({ id: 'GuideReport' });

export type GuideQuery = z.infer<typeof GuideQuery>;
export type DocumentView = z.infer<typeof DocumentView>;
export type GuidesView = z.infer<typeof GuidesView>;
export type LoadReport = z.infer<typeof LoadReport>;
