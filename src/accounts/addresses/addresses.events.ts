import type { OptionalNotice } from '../../formats/notices.js';
import { EventKind } from '../../platform/database/events.js';

type Owned = { owner: string };

export const EmailVerified = new EventKind<Owned>('user.verify-email');
export const NoticesChosen = new EventKind<Owned, { muted: OptionalNotice[] }>('user.notices');
