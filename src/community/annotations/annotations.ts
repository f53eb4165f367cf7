/** Annotations are what the community says of an installable. They are stored as JSON, so a new field is one line. */
import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { z } from 'zod';
import { canonicalTopic, isTopic } from '../../formats/topics.js';
import { link, prose, reason, setOf, time, withoutDefaults } from '../../platform/http/fields.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';

const term = z.string().trim().toLowerCase().max(80);
const topic = z
  .string()
  .trim()
  .refine(isTopic, 'must be an EDAM or Wikidata id, such as topic_0080 or Q7020')
  .overwrite(canonicalTopic);

export const Annotations = z.object({
  notes: prose(10_000).default(''),
  broken: z.object({ reason, by: z.string(), at: time }).nullable().default(null),
  audiences: setOf(term, 30).describe('Terms of the vocabulary `audiences`'),
  useCases: setOf(term, 30).describe('Terms of the vocabulary `useCases`'),
  topics: setOf(topic, 30).describe('Such as `edam:topic_0080` and `wikidata:Q7020`'),
  documentationUrl: link.nullable().default(null).describe('Counts only where the record has none'),
  screenshotUrls: setOf(link, 20),
  videoUrls: setOf(link, 20),
  testers: setOf(z.string(), 1000).describe('Users who offer to test new revisions'),
  helpers: setOf(z.string(), 1000).describe('Users who offer to answer questions'),
});

export type Annotations = z.infer<typeof Annotations>;

export const NO_ANNOTATIONS = Annotations.parse({});

@Entity('annotations')
export class AnnotationRow {
  @PrimaryColumn('integer') @ForeignKey(() => Installable, { onDelete: 'CASCADE' }) installableId!: number;
  @Column('jsonb') fields!: Partial<Annotations>;
}

export const AnnotationsView = withoutDefaults(Annotations).meta({ id: 'Annotations' });

export type AnnotatedView = InstallableView & { annotations: Annotations };
