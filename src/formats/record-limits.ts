/** An installable's record holds at most this many characters in each field, and this many tags. */
export const RECORD_LIMITS = { synopsis: 1000, description: 50_000, link: 2000, license: 200, tag: 100, tags: 30 };
