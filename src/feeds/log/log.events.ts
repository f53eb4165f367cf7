import { EventKind, type Subject } from '../../platform/database/events.js';

export const LogRestarted = new EventKind<Subject, { key: string; reason: string }>('log.restart');
export const LossDeclared = new EventKind<Subject, { count: number }>('log.loss');
