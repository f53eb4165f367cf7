import { passwordsOff } from '../../formats/errors/passwords-off.js';
import type { AboutView } from '../../registry/about/about.controller.js';
import { Client } from '../client.js';
import type { Session } from '../session.js';

/** Refuses before any question, so that nobody types their institute's password into a shed that takes none. */
export async function requirePasswords({ client: { url } }: Session, name?: string): Promise<void> {
  if (name?.toLowerCase() === 'admin') return;
  // A shed of the first release sends neither field.
  const about = await new Client(url, undefined).get<Partial<AboutView>>('/about');
  if (about.passwords === false) throw passwordsOff({ url, providers: about.providerDetails ?? [] });
}
