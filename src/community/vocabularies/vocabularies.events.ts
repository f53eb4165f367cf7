import { EventKind, type Subject } from '../../platform/database/events.js';
import { TermName, TermView } from './vocabularies.schemas.js';

export const TermSet = new EventKind<Subject, TermName & TermView>('term.set');
export const TermRemoved = new EventKind<Subject, TermName>('term.remove');
