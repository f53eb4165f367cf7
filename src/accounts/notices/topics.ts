/** A topic is a kind of notice. Its mail has one line for each cause, between these words. */
export interface Topic {
  subject: string;
  advice: string;
  /** The path leads to the page of the site where the reader can act. */
  path: string;
}

const IF_UNEXPECTED =
  'If that was not you, change your password, and tell the operator. Linked providers and API tokens outlast a new password, so remove any that are not yours:';

export const TOPICS = {
  token: {
    subject: 'A new API token',
    advice: "If you did not expect this, revoke the token. A group's tokens are on its page, and yours are here:",
    path: '/account/tokens',
  },
  key: {
    subject: 'A new GPG key',
    advice: "If you did not expect this, revoke the key. A group's keys are on its page, and yours are here:",
    path: '/account/keys',
  },
  trust: {
    subject: 'A new trusted publisher',
    advice: "If you did not expect this, remove it. A group's are on its page, and yours are here:",
    path: '/account/trusts',
  },
  address: {
    subject: 'Your e-mail address has changed',
    advice: `This address no longer gets the account's notices, and cannot reset its password. ${IF_UNEXPECTED}`,
    path: '/account',
  },
  password: {
    subject: 'Your password has changed',
    advice:
      'If you did not expect this, tell the operator. Reset the password, and then look through your linked providers and API tokens:',
    path: '/forgot-password',
  },
  'sign-in': { subject: 'How you sign in has changed', advice: IF_UNEXPECTED, path: '/account' },
  suspension: {
    subject: 'Your rights in a group are suspended',
    advice:
      'You and your tokens have no rights through that group meanwhile, and nothing else changes. If you do not know the group, you can leave it. Your account page says how to get the rights:',
    path: '/account',
  },
  quarantine: {
    subject: 'A quarantine',
    advice: 'Nobody can download or install a quarantined revision. Only a site admin can lift a quarantine.',
    path: '/dashboard',
  },
  'token-expiry': {
    subject: 'An API token expires soon',
    advice: "If it is still needed, create another. A group's tokens are on its page, and yours are here:",
    path: '/account/tokens',
  },
  'source-failure': {
    subject: 'A source has failed',
    advice: "A source's page has the log of its visits. You are not told again while it goes on failing in this way.",
    path: '/dashboard',
  },
  'review-request': {
    subject: 'Something waits for review',
    advice: 'Approve or reject it here:',
    path: '/admin/review',
  },
  'review-decision': { subject: 'A review is decided', advice: 'All your work is listed here:', path: '/dashboard' },
} satisfies Record<string, Topic>;

export type Notice = keyof typeof TOPICS;
