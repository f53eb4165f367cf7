import { EventKind, type Subject } from '../../platform/database/events.js';
import { TermChange, TermName } from './vocabularies.schemas.js';

export const TermSet = new EventKind<Subject, TermName & TermChange>('term.set');
export const TermRemoved = new EventKind<Subject, TermName>('term.remove');
