import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Each vocabulary is named after the annotation that takes its terms. */
export const VOCABULARIES = ['audiences', 'useCases'] as const;
export type Vocabulary = (typeof VOCABULARIES)[number];

@Entity('terms')
export class Term {
  @PrimaryColumn('text') vocabulary!: Vocabulary;
  @PrimaryColumn('text') term!: string;
  @Column('text') label!: string;
  @Column('text', { default: '' }) description!: string;
}
