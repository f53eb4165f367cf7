/**
 * Makes queries from the tools of the corpus by a seeded rule, and scores a search with them. The rule knows nothing
 * of any search engine; docs/reference/search.md states it in words.
 *
 * Tune on the tuning half alone. With a running shed at SHED_URL, this prints its scores and misses in seconds:
 *
 *   ../shared/corpus/unpack /tmp/corpus && shed publish --recursive --json /tmp/corpus > published.json   # once
 *   node bench/relevance.js tune published.json
 */
import { createHash } from 'node:crypto';
import { TASKS } from './relevance-tasks.js';

const SEED = 'relevance 1';
/** A query is answered if a right installable is among this many first results. */
export const FIRST = 3;
export const KINDS = ['title', 'title with a typo', 'required program', 'mistyped word', 'task'];

/** No file of the corpus names these well-known programs, so whatever a search gives for one must be marked as a guess. */
export const ABSENT_PROGRAMS =
  `cutadapt deseq2 gromacs hisat2 kallisto kraken2 mafft multiqc nanoplot parmed prokka quast
  raxml snpeff spades stringtie trimmomatic`.split(/\s+/);

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
// A shorter word with a typo could be almost anything, and more so when it stands alone.
const [SHORTEST_IN_TITLE, SHORTEST_ALONE] = [5, 6];

const numberOf = (...key) =>
  createHash('sha256')
    .update([SEED, ...key].join('\n'))
    .digest()
    .readUInt32BE();
const shuffled = (items, ...key) => items.toSorted((a, b) => numberOf(...key, a) - numberOf(...key, b));
const wordsOf = (...texts) => [
  ...new Set(
    texts
      .join(' ')
      .toLowerCase()
      .match(/\p{L}+/gu),
  ),
];
/** Words with one beginning, such as "filters" and "filtering", are taken for one word. */
const familyOf = (word) => word.slice(0, 5);

/** Each returns the word with a typo at one place. */
const TYPOS = {
  swap: (word, at) => word.slice(0, at) + word.charAt(at + 1) + word[at] + word.slice(at + 2),
  drop: (word, at) => word.slice(0, at) + word.slice(at + 1),
  double: (word, at) => word.slice(0, at + 1) + word.slice(at),
  wrong: (word, at) => word.slice(0, at) + shuffled(LETTERS, word, at)[0] + word.slice(at + 1),
};

/**
 * Reads back what `shed publish --recursive --json` has published, through `read`, which gets a path of the API.
 * No search is asked.
 */
export async function readCorpus(rows, read) {
  let root = rows[0].directory;
  while (!rows.every((row) => row.directory.startsWith(root))) root = root.slice(0, -1);
  const installables = [];
  for (const { owner, name, directory } of rows.filter((row) => row.status !== 'refused')) {
    const path = `/installables/${owner}/${name}`;
    const [record, { tools }] = await Promise.all([read(path), read(`${path}/revisions/latest`)]);
    const place = directory.slice(root.length);
    const half = numberOf('half', place) % 2 === 0 ? 'tuning' : 'reported';
    installables.push({ ...record, fullName: `${owner}/${name}`, directory: place, half, tools });
  }
  return installables.sort((a, b) => (a.fullName < b.fullName ? -1 : 1));
}

const titlesOf = ({ tools }) => [...new Set(tools.map((tool) => tool.name.toLowerCase()))];
const summariesOf = ({ synopsis, tools }) => [synopsis, ...tools.map((tool) => tool.description)];
const programsOf = ({ tools }) =>
  tools.flatMap((tool) =>
    tool.requirements.filter(({ type }) => type === 'package').map(({ name }) => name.toLowerCase()),
  );

function vocabularyOf(installable) {
  const { fullName, description, tags, tools } = installable;
  const ids = tools.map((tool) => tool.id);
  const texts = [titlesOf, summariesOf, programsOf].flatMap((textsOf) => textsOf(installable));
  return wordsOf(fullName, description, ...tags, ...ids, ...texts);
}

/** Returns the queries of one half, each with its `kind`, its text `q`, and the `right` installables. */
export function queriesOf(installables, half) {
  const vocabularies = installables.map(vocabularyOf);
  const known = new Set(vocabularies.flat());
  // A slip that gives another word of the corpus is another query, and no typo.
  const mistype = (word, typo, ...key) =>
    shuffled([...Array(word.length).keys()], word, typo, ...key)
      .map((at) => TYPOS[typo](word, at))
      .find((text) => !known.has(text));
  const families = vocabularies.map((words) => new Set(words.map(familyOf)));
  const isTelling = (word) => families.filter((own) => own.has(familyOf(word))).length <= FIRST;

  const queries = [
    ...titleQueries(installables, mistype),
    ...programQueries(installables),
    ...wordQueries(installables, mistype, isTelling),
    ...taskQueries(installables),
  ];
  // A query belongs to the tuning half if any of its answers does, so no reported query has been tuned on.
  return queries
    .filter(({ right }) => right.some((installable) => installable.half === 'tuning') === (half === 'tuning'))
    .map(({ right, ...query }) => ({ ...query, right: right.map(({ fullName }) => fullName) }));
}

/** Each title is asked as it is, and once with each kind of typo. Any tool with that title is right. */
function* titleQueries(installables, mistype) {
  for (const title of new Set(installables.flatMap(titlesOf))) {
    const right = installables.filter((installable) => titlesOf(installable).includes(title));
    yield { kind: 'title', q: title, right };
    const words = wordsOf(title).filter((word) => word.length >= SHORTEST_IN_TITLE);
    for (const typo of words.length > 0 ? Object.keys(TYPOS) : []) {
      const [word] = shuffled(words, title, typo);
      const q = title.replace(new RegExp(`(?<!\\p{L})${word}(?!\\p{L})`, 'u'), mistype(word, typo, title));
      yield { kind: 'title with a typo', q, right };
    }
  }
}

/** Any tool that requires the program is right. One that many directories require, such as Python, names no tool. */
function* programQueries(installables) {
  for (const program of new Set(installables.flatMap(programsOf))) {
    const right = installables.filter((installable) => programsOf(installable).includes(program));
    if (new Set(right.map(({ directory }) => directory)).size > FIRST) continue;
    // People know Conda's "bioconductor-limma" as "limma".
    const bare = /^(?:r|bioconductor)-(.{5,})/.exec(program)?.[1];
    for (const q of bare ? [program, bare] : [program]) yield { kind: 'required program', q, right };
  }
}

/** Only the tool that the word was taken from is right, so the word must be rare enough for it to have a place. */
function* wordQueries(installables, mistype, isTelling) {
  for (const installable of installables.filter(({ tools }) => tools.length > 0)) {
    const { fullName } = installable;
    const named = wordsOf(fullName, ...titlesOf(installable));
    for (const word of wordsOf(...summariesOf(installable))) {
      if (word.length < SHORTEST_ALONE || named.includes(word) || !isTelling(word)) continue;
      const [typo] = shuffled(Object.keys(TYPOS), fullName, word);
      yield { kind: 'mistyped word', q: mistype(word, typo, fullName), meant: word, right: [installable] };
    }
  }
}

function* taskQueries(installables) {
  for (const [q, ...names] of TASKS) {
    const right = installables.filter(({ name }) => names.includes(name));
    if (right.length !== names.length) throw new Error(`The corpus lacks an answer to "${q}".`);
    yield { kind: 'task', q, right };
  }
}

/** Returns the `share` of answered queries of each kind, with the `misses`. `search` gives full names, best first. */
export async function score(queries, search) {
  const results = [];
  for (const query of queries) results.push({ ...query, found: await search(query.q) });
  return Object.fromEntries(
    KINDS.map((kind) => {
      const asked = results.filter((result) => result.kind === kind);
      const misses = asked.filter(({ right, found }) => !found.some((name) => right.includes(name)));
      return [kind, { asked: asked.length, share: 1 - misses.length / asked.length, misses }];
    }),
  );
}

/** Returns the search of a shed as `score` takes it. */
export function searchOf(read) {
  return async (q) => {
    const { items } = await read(`/installables?${new URLSearchParams({ q, limit: FIRST })}`);
    return items.map(({ owner, name }) => `${owner}/${name}`);
  };
}
