/** A document is an installable or one of its tools, with a weight for each word that finds it. */
import { FIELDS, NAMED } from './fields.js';
import {
  formatsAmong,
  type InstallableTexts,
  namePassages,
  type Passage,
  plainText,
  recordPassages,
  toolPassages,
  type ToolTexts,
} from './passages.js';
import { compoundsOf, fold, isFiller, KEYS, spelledOut, symbolsOf, unstemmed, wordsOf } from './words.js';

export interface Term {
  weight: number;
  /** This is the weight among the short fields alone, where a part of the word matches too. */
  partWeight: number;
  /** The number of the passage in which the word weighs most. */
  passage: number;
}

export interface Document {
  /** The terms are words, and those of `KEYS`. */
  terms: Map<string, Term>;
  /** The words of the short fields, with the name's on the first line, are for parts too short for any index. */
  words: string;
}

export interface ToolDocument extends Document {
  path: string;
  /** The help is searched together with the words of the tool's heading, so that one query can have words of both. */
  heading: string;
  /** The words of the installable's record count beside the help too, but not in a search for single tools. */
  record: string;
  help: string;
}

export interface Documents {
  installable: Document;
  passages: Passage[];
  tools: ToolDocument[];
}

/** These limits keep the cost of a publish bounded. The largest real repositories stay far below them. */
const MAX_PASSAGES = 60_000;
const MAX_CHARACTERS = { record: 200_000, tools: 300_000, help: 500_000, recordBesideHelp: 500_000 };
/** A tool's stems must fit into 1 MB, and each of these characters may take eight bytes there. */
const MAX_STEMMED = { heading: 20_000, record: 20_000, help: 50_000 };
const MAX_FORMAT_KEYS = 10_000;

/** A word gains this share of its weight in each further group of fields. */
const REPEATED = 0.3;
const SUITE = 2500;
const HELPER = 0.65;
const HELPER_TYPES = ['data_manager', 'package', 'datatype'];
/** A tool that is named for a chore prepares or tidies up for another. */
const CHORE =
  /^(add(ing)?|build(er)?|check|concat(enate)?|convert(er|ing)?|copy|download(er)?|edit|export|extract(ing)?|fetch|get|import|index(er)?|merge|modify|parser?|prepare|reformat|rename|split|utils?|utilities|helpers?)$/;

export function documentsOf(texts: InstallableTexts): Documents {
  const names = namePassages(texts);
  const fitsRecord = allowance(MAX_CHARACTERS.record);
  const record = recordPassages(texts).filter(({ text }) => fitsRecord(text));
  const fitsTools = allowance(MAX_CHARACTERS.tools);
  const fitsHelp = allowance(MAX_CHARACTERS.help);
  const tools = texts.tools.map((tool) => {
    const own = toolPassages(tool).filter(({ text, field }) => fitsTools(text) || field === 'toolId');
    const help = tool.help && fitsHelp(tool.help) ? wordsAndCompoundsOf(plainText(tool.help)) : [];
    return { tool, own, help, prominence: prominenceOf(tool) };
  });
  const ofRepository = names.map((passage) => ({ ...passage, share: 0.4 }));
  // A word says less of an installable if it belongs to one tool of several.
  const spread = tools.length ** -0.08;
  const passages = [
    ...names,
    ...record,
    ...tools.flatMap(({ own }) => own.map((passage) => ({ ...passage, share: (passage.share ?? 1) * spread }))),
  ].slice(0, MAX_PASSAGES);
  const ofBestTool = tools.reduce((best, { prominence }) => Math.max(best, prominence), 0) || 1;
  const prominence = HELPER_TYPES.includes(texts.type) ? HELPER : ofBestTool;
  const installable = weigh(
    passages,
    tools.flatMap(({ help }) => help),
    prominence,
  );
  // The exact name comes before one that only has the same letters, as `rna_fold` has those of `rnafold`.
  const ofExactName = NAMED + (installable.terms.get(KEYS.whole(texts.name))?.weight ?? NAMED);
  for (const name of [texts.name, `${texts.owner}/${texts.name}`]) {
    installable.terms.set(KEYS.fullName(name), { weight: ofExactName, partWeight: 0, passage: 0 });
  }
  // A suite is named for the program whose tools it gathers.
  if (texts.name.startsWith('suite_')) {
    installable.terms.set(KEYS.whole(texts.name.slice('suite_'.length)), { weight: SUITE, partWeight: 0, passage: 0 });
  }

  const helps = tools.filter(({ help }) => help.length > 0).length;
  const forEachHelp = Math.min(MAX_STEMMED.record, MAX_CHARACTERS.recordBesideHelp / helps);
  const besideHelp = helps > 0 ? toStem(distinctWordsOf(record), forEachHelp) : '';
  let formatsLeft = MAX_FORMAT_KEYS;
  return {
    installable,
    passages,
    tools: tools.map(({ tool, own, help, prominence }) => {
      const document = weigh([...own, ...ofRepository], help, prominence, own.length);
      const formats = [...formatsAmong(tool.inputs).map(KEYS.input), ...formatsAmong(tool.outputs).map(KEYS.output)];
      for (const key of formats)
        if (formatsLeft-- > 0) document.terms.set(key, { weight: 0, partWeight: 0, passage: 0 });
      const heading = help.length > 0 ? distinctWordsOf([...names, ...own, { text: texts.synopsis }]) : [];
      return {
        ...document,
        path: tool.path,
        heading: toStem(heading, MAX_STEMMED.heading),
        record: help.length > 0 ? besideHelp : '',
        help: toStem(help, MAX_STEMMED.help),
      };
    }),
  };
}

function wordsAndCompoundsOf(text: string): string[] {
  return [...wordsOf(text), ...compoundsOf(text).map(unstemmed)];
}

function distinctWordsOf(passages: readonly { text: string }[]): string[] {
  return [...new Set(passages.flatMap(({ text }) => wordsAndCompoundsOf(text)))];
}

/** Returns the first words, up to so many characters, as a text for PostgreSQL to stem. */
function toStem(words: readonly string[], characters: number): string {
  let left = characters;
  return words
    .map(spelledOut)
    .filter(({ length }) => (left -= length) >= 0)
    .join(' ');
}

/** Returns a test that passes texts until they add up to so many characters. Folding can make 18 of one. */
function allowance(characters: number): (text: string) => boolean {
  let left = characters;
  return (text) => left >= 0 && (left -= Math.max(text.length, fold(text).length)) >= 0;
}

/** A main tool has more settings than its helpers, and is not named for a chore. */
function prominenceOf({ id, name, toolType, parameters }: ToolTexts): number {
  const isHelper = toolType === 'manage_data' || wordsOf(`${id} ${name}`).some((word) => CHORE.test(word));
  return (isHelper ? HELPER : 1) * (0.85 + 0.05 * Math.log2(1 + Math.min(parameters, 63)));
}

/** Only the first `naming` passages can be matched as a whole. */
function weigh(passages: readonly Passage[], help: readonly string[], prominence: number, naming = Infinity): Document {
  const found = new Map<string, Term & { byGroup: Map<string, number> }>();
  const note = (word: string, weight: number, passage: number, group: string, isShort = false): void => {
    const term = found.get(word) ?? { weight, partWeight: 0, passage, byGroup: new Map<string, number>() };
    found.set(word, term);
    if (weight > term.weight) Object.assign(term, { weight, passage });
    if (isShort) term.partWeight = Math.max(term.partWeight, weight);
    term.byGroup.set(group, Math.max(term.byGroup.get(group) ?? 0, weight));
  };
  const lines: string[] = [];
  const wholes: { key: string; gain: number; words: string[]; passage: number }[] = [];
  passages.forEach(({ field, text, alias, share = 1 }, passage) => {
    const { weight, whole, isShort, group = field } = FIELDS[field];
    const words = wordsOf(text);
    const telling = words.filter((word) => !isFiller(word));
    // A word says more of a short text than of a long one, and the first word says most.
    const each = weight * share * (0.5 + 0.5 / Math.sqrt(telling.length || 1));
    for (const word of [...(isShort ? [...words, ...symbolsOf(text)] : telling), ...compoundsOf(text)]) {
      note(word, word === telling[0] ? each * 1.1 : each, passage, group, isShort);
    }
    if (isShort) lines.push(words.join(' '));
    if (!whole || passage >= naming || words.length === 0) return;
    for (const key of [text, alias ?? text].map(KEYS.whole))
      wholes.push({ key, gain: whole * share, words: telling, passage });
  });

  const mentions = new Map<string, number>();
  for (const word of help) if (found.has(word)) mentions.set(word, (mentions.get(word) ?? 0) + 1);
  const weighed = Array.from(found, ([word, { weight, partWeight, passage, byGroup }]): [string, Term] => {
    const elsewhere = [...byGroup.values()].reduce((sum, each) => sum + each, -weight);
    const inHelp = FIELDS.help.weight * Math.min(Math.log1p(mentions.get(word) ?? 0), 2);
    // Whoever types the chore wants the helper.
    const scale = CHORE.test(word) ? Math.max(prominence, 1) : prominence;
    const total = Math.ceil(scale * (weight + REPEATED * elsewhere + inHelp));
    return [word, { weight: total, partWeight: Math.ceil(scale * partWeight), passage }];
  });
  const terms = new Map(weighed);
  // A key weighs what its words do and more, so a search takes the higher of the two.
  for (const { key, gain, words, passage } of wholes) {
    const weight = [...new Set(words)].reduce((sum, word) => sum + (terms.get(word)?.weight ?? 0), Math.round(gain));
    if (weight > (terms.get(key)?.weight ?? 0)) terms.set(key, { weight, partWeight: 0, passage });
  }
  return { terms, words: [...new Set(lines)].join('\n') };
}
