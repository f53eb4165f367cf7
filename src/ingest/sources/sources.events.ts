import { EventKind, type Subject } from '../../platform/database/events.js';

type OfSource = { source: number };

export const SourceCreated = new EventKind<Subject, OfSource & { kind: string; url: string }>('source.create');
export const SourceUpdated = new EventKind<Subject, OfSource & { kind: string; url: string }>('source.update');
export const SourceDeleted = new EventKind<Subject, OfSource & { url: string }>('source.delete');
export const SourceSecretRenewed = new EventKind<Subject, OfSource>('source.secret');
export const VisitRequested = new EventKind<Subject, OfSource>('source.visit');
export const PushReceived = new EventKind<Subject, OfSource>('source.push');
