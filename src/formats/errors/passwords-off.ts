import { ShedError } from './shed-error.js';

/** The server and the command refuse a password in the same words. */
export function passwordsOff({ url, providers }: { url: string; providers: readonly { label: string }[] }): ShedError {
  const labels = providers.map(({ label }) => label).join(' or ');
  return new ShedError(
    'passwords-off',
    `This shed takes no passwords. Its users sign in with ${labels}, at ${url}/sign-in.`,
  );
}
