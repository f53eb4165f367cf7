import { EventKind } from '../../platform/database/events.js';

/** The provider is its name in routes, such as `github`. The label is what people call it, such as `LS Login`. */
type Named = { provider: string; label: string };

/** The event also comes with `user.create`, in the same transaction, when the account is made through a provider. */
export const ProviderLinked = new EventKind<{ owner: string }, Named>('user.link');
export const ProviderUnlinked = new EventKind<{ owner: string }, Named>('user.unlink');
