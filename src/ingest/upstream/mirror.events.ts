import { EventKind, type Subject } from '../../platform/database/events.js';

// The subjects are empty, because these events are about names that need not exist here.
export const FetchOrdered = new EventKind<Subject, { repository: string }>('mirror.fetch');
export const MissForgotten = new EventKind<Subject, { repository: string }>('mirror.forget');
export const NameReleased = new EventKind<Subject, { name: string }>('mirror.release');
