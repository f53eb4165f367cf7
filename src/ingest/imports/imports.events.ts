import type { InstallableName } from '../../formats/names.js';
import { EventKind, type Subject } from '../../platform/database/events.js';

export const HistoryImported = new EventKind<InstallableName, { source: string; changesets: number }>(
  'installable.import',
);
export const RemoteLogAccepted = new EventKind<Subject, { url: string; key: string | null }>('import.accept-log');
export const RemoteMoved = new EventKind<Subject, { from: string; to: string }>('import.move');
