/** The search index holds only what is public, and all of it can be made again from the installables. */
import { Column, Entity, ForeignKey, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { Installable } from '../../registry/installables/installable.entities.js';
import type { SearchMatch } from './search.schemas.js';

/** An installable is indexed if it has a row here. src/formats/search/documents.ts explains the columns. */
@Entity('search_documents')
export class SearchDocument {
  @PrimaryColumn('integer') @ForeignKey(() => Installable, { onDelete: 'CASCADE' }) installableId!: number;
  /** The digest of the texts spares a write that leaves them as they are. */
  @Column('text') digest!: string;
  @Column('text') words!: string;
  @Column('jsonb') passages!: SearchMatch[];
}

@Entity('search_tools')
@Index('search_tools_stems_idx', { synchronize: false })
export class SearchTool {
  @PrimaryColumn('integer') @ForeignKey(() => SearchDocument, { onDelete: 'CASCADE' }) installableId!: number;
  /** The place counts the tools of the shown revision from 1. */
  @PrimaryColumn('integer') place!: number;
  @Column('text', { collation: 'C' }) path!: string;
  @Column('text') words!: string;
  /** The stems are those of the help, which has too many words for a row each. */
  @Column('tsvector') stems!: string;
}

/**
 * A row says what a term weighs in an installable, at place 0, or in one of its tools. The primary key has a
 * term's rows by weight, and includes the other columns, so a search reads only that index. There is no foreign key,
 * whose check would cost more than the row.
 */
@Entity('search_terms')
export class SearchTerm {
  @PrimaryColumn('boolean') ofTool!: boolean;
  @PrimaryColumn('text', { collation: 'C' }) term!: string;
  @PrimaryColumn('integer') @Index() installableId!: number;
  @PrimaryColumn('integer') place!: number;
  @PrimaryColumn('integer') weight!: number;
  @Column('integer') partWeight!: number;
  @Column('integer') passage!: number;
}

/**
 * The vocabulary leads from what was typed to terms. A word may be there twice, and stays when its last use is gone, so
 * no publish waits for another. A word therefore counts only as far as `search_terms` has it.
 */
@Entity('search_words')
@Index('search_words_trigrams_idx', { synchronize: false })
export class SearchWord {
  @PrimaryGeneratedColumn('identity', { generatedIdentity: 'BY DEFAULT' }) id!: number;
  @Column('text', { collation: 'C' }) @Index() word!: string;
  @Column('text', { collation: 'C' }) @Index() stem!: string;
}

/** Returns the SQL for the English stem of a word. */
export function stemOf(word: string): string {
  return `coalesce((ts_lexize('english_stem', ${word}))[1], ${word})`;
}
