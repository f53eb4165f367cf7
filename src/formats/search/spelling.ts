/** These functions say what else someone may have meant by a word. */
import levenshtein from 'damerau-levenshtein';

/** Each rule turns a British spelling into an American one, or the other way. A form that is no word finds nothing. */
const SPELLINGS: [RegExp, string][] = [
  [/(?<=...[iy])s(?=(e[dsr]?|ers|ing|ations?|able)$)/, 'z'],
  [/(?<=...[iy])z(?=(e[dsr]?|ers|ing|ations?|able)$)/, 's'],
  [/(?<=...)our(?=(s|ed|ing|al|hoods?|ful|ite|able)?$)/, 'or'],
  [/(?<=...)or(?=(s|ed|ing|al|hoods?|ful|ite|able)?$)/, 'our'],
  [/(?<=..[tb])re(?=s?$)/, 'er'],
  [/(?<=..[tb])er(?=s?$)/, 're'],
  [/(?<=..log)ue(?=s?$)/, ''],
  [/(?<=..log)(?=s?$)/, 'ue'],
  [/(?<=^h|^p|^f|^an|leuk|isch|^pal)ae(?=[mdco])/, 'e'],
  [/(?<=^h|^p|^f|^an|leuk|isch|^pal)e(?=[mdco])/, 'ae'],
  [/(?<=^f|^)oe(?=tal|tus|strogen|sophag|dema)/, 'e'],
  [/(?<=^f|^)e(?=tal|tus|strogen|sophag|dema)/, 'oe'],
  [/sulph/, 'sulf'],
  [/sulf/, 'sulph'],
  [/^grey/, 'gray'],
  [/^gray/, 'grey'],
  [/^artefact/, 'artifact'],
  [/^artifact/, 'artefact'],
];

const LETTERS = 'abcdefghijklmnopqrstuvwxyz0123456789';
/** Shorter words are a letter away from too many others, and longer ones are not typed by hand. */
const CORRECTED = { shortest: 3, longest: 40, twiceFrom: 7, asBeginningFrom: 5 };

/** Returns the word with its spellings on the other side of the Atlantic. */
export function spellingsOf(word: string): string[] {
  return [...new Set([word, ...SPELLINGS.map(([pattern, other]) => word.replace(pattern, other))])];
}

export function isCorrectable(word: string): boolean {
  return word.length >= CORRECTED.shortest && word.length <= CORRECTED.longest && /\p{L}/u.test(word);
}

/** Returns what the word would be without a slip at its first letter. */
export function otherBeginningsOf(word: string): string[] {
  const [first = '', second = '', ...others] = Array.from(word);
  const rest = others.join('');
  const withLetter = Array.from(LETTERS).flatMap((letter) => [letter + word, letter + second + rest]);
  return [second + rest, second + first + rest, ...withLetter];
}

/** Returns how unlikely it is that `typed` stands for `meant`, or null if it is too far from it. */
export function costOfTypo(typed: string, meant: string): number | null {
  const { steps } = levenshtein(typed, meant);
  if (steps === 1) {
    // A given swap or omission is likelier than a given wrong letter, of which there are many.
    const isSwap = Array.from(typed).sort().join() === Array.from(meant).sort().join();
    return (isSwap || meant.length > typed.length ? 1 : 1.4) + (meant.startsWith(typed.charAt(0)) ? 0 : 0.3);
  }
  if (steps === 2 && typed.length >= CORRECTED.twiceFrom) return 3;
  const beginnings = [0, 1].map((more) => meant.slice(0, typed.length + more));
  const begins = beginnings.some((beginning) => levenshtein(typed, beginning).steps === 1);
  return begins && typed.length >= CORRECTED.asBeginningFrom ? 3 : null;
}
