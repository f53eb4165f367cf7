import { api } from '../../api/client';
import { announce } from '../../composables/toast';

/** Has a link mailed to a user who has just signed up. Their account is made whether or not that works. */
export async function offerVerification(email: string): Promise<void> {
  const outcome = await api.POST('/address-verifications', { body: { email } }).then(
    () => 'A link to verify your address is on its way.',
    () => 'No link could be mailed. Verify your address on your account page.',
  );
  announce(outcome);
}
