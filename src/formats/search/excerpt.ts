import { spellingsOf } from './spelling.js';
import { fold } from './words.js';

const LENGTH = 140;
const LEAD = 40;

/** Returns the part of a line of text around the first of the words that it has, in any inflection. */
export function excerptOf(text: string, words: readonly string[]): string {
  if (text.length <= LENGTH) return text;
  const from = Math.min(Math.max(placeOf(fold(text), words.flatMap(spellingsOf)) - LEAD, 0), text.length - LENGTH);
  const [isCutBefore, isCutAfter] = [from > 0, from + LENGTH < text.length];
  let excerpt = text.slice(from, from + LENGTH);
  // A cut falls between words if a space is near, and never within a character.
  if (isCutBefore) excerpt = `…${excerpt.replace(/^\S{0,20} |^\p{Cs}/u, '')}`;
  if (isCutAfter) excerpt = `${excerpt.replace(/ \S{0,20}$|\p{Cs}$/u, '')}…`;
  return excerpt;
}

/** The text may have another form of a word, so ever shorter beginnings of it are tried. */
function placeOf(folded: string, words: readonly string[]): number {
  for (let cut = 0; cut <= 6; cut++) {
    for (const word of words) {
      const place = folded.indexOf(word.slice(0, Math.max(word.length - cut, 3)));
      if (place >= 0) return place;
    }
  }
  return 0;
}
