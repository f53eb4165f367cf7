import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken, putRow } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { Term, VOCABULARIES, type Vocabulary } from './term.entity.js';
import { TermRemoved, TermSet } from './vocabularies.events.js';
import { type TermChange, type TermName, TermView, type VocabulariesView } from './vocabularies.schemas.js';

type Chosen = Partial<Record<Vocabulary, string[]>>;

@Injectable()
export class VocabulariesService {
  constructor(private readonly db: Database) {}

  async all(): Promise<VocabulariesView> {
    const terms = await this.db.manager.find(Term, { order: { label: 'ASC' } });
    const termsOf = (name: Vocabulary): TermView[] =>
      terms.filter(({ vocabulary }) => vocabulary === name).map((term) => TermView.parse(term));
    return { audiences: termsOf('audiences'), useCases: termsOf('useCases') };
  }

  async set(caller: Caller, name: TermName, { replace, ...wording }: TermChange): Promise<TermView> {
    await this.db.write(caller, async (tx) => {
      const term = { ...name, ...wording };
      if (await (replace ? putRow(tx, Term, name, wording) : insertUnlessTaken(tx, Term, term))) {
        TermSet.emit(tx, caller, {}, term);
      } else if (!replace) {
        const message = `The term "${name.term}" exists.`;
        throw ShedError.of([{ code: 'name-taken', path: 'term', message }], 'Choose another, or change that one.');
      }
    });
    return { term: name.term, ...wording };
  }

  /** Stops offering a term. Annotations that have it keep it, because they change only through edits. */
  remove(caller: Caller, name: TermName): Promise<void> {
    return this.db.write(caller, async (tx) => {
      const { affected } = await tx.delete(Term, name);
      if (!affected) throw new ShedError('not-found', `The vocabulary ${name.vocabulary} has no term "${name.term}".`);
      TermRemoved.emit(tx, caller, {}, name);
    });
  }
}

/** Refuses a term that is not in its vocabulary, unless the annotations have it already. `prefix` starts each fault's path. */
export async function requireTerms(db: EntityManager, wanted: Chosen, current: Chosen, prefix: string): Promise<void> {
  const faults: Fault[] = [];
  for (const vocabulary of VOCABULARIES) {
    const added = wanted[vocabulary]?.filter((term) => !current[vocabulary]?.includes(term)) ?? [];
    if (added.length === 0) continue;
    const known = (await db.find(Term, { where: { vocabulary }, order: { term: 'ASC' } })).map(({ term }) => term);
    const unknown = added.filter((term) => !known.includes(term));
    if (unknown.length === 0) continue;
    const message = `There is no term "${unknown.join('", "')}". Choose from: ${known.join(', ')}.`;
    faults.push({ code: 'invalid-request', path: prefix + vocabulary, message });
  }
  if (faults.length > 0) throw ShedError.of(faults);
}
