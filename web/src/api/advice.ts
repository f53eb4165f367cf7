/** Advice is written once for every client, with a sentence of its own for whatever only a terminal or a program can do. */

const OF_OTHER_CLIENTS = /`shed |shed command|SHED_[A-Z]|\.shed\.yml|docs\/|Retry-After|Authorization/;
const CODE = /`|(^|\s)--[a-z]/;
// No page can make a key, a signature or an archive, so these two programs are the way for its reader too.
const MAKES_FILES = /\b(gpg|tar)\b/;

/** Returns the sentences of the advice that the reader of a page can follow. */
export function adviceForPage(advice: string): string {
  return advice
    .split(/(?<=\.)\s+(?=[A-Z`-])/)
    .filter((sentence) => !OF_OTHER_CLIENTS.test(sentence) && (!CODE.test(sentence) || MAKES_FILES.test(sentence)))
    .join(' ');
}
