import { EventKind, type Subject } from '../../platform/database/events.js';

export const GuidesLoaded = new EventKind<Subject, Record<'pages' | 'categories' | 'documents', number>>('guides.load');
export const GuidesRemoved = new EventKind('guides.remove');
