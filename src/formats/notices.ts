/** A user may turn these notices off. The others bear on the safety of their account, or of those who install their work. */
export const OPTIONAL_NOTICES = ['token-expiry', 'source-failure', 'review-request', 'review-decision'] as const;
export type OptionalNotice = (typeof OPTIONAL_NOTICES)[number];
