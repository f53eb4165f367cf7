/**
 * The order in which Galaxy ranks a tool's versions: PEP 440, with the number of `+galaxyN` compared as a number.
 * Whatever is not PEP 440 ranks below all that is, in the order of old setuptools.
 */
import { comparePaths as compareCodePoints } from './files.js';
import { MAX_VERSION_LENGTH } from './names.js';

/** Lists compare item by item. Two keys always hold the same kind of item at the first place where they differ. */
type SortKey = number | bigint | string | SortKey[];

const PEP_440 = new RegExp(
  [
    String.raw`^v?(?:(?<epoch>\d+)!)?(?<release>\d+(?:\.\d+)*)`,
    String.raw`(?:[-_.]?(?<stage>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<pre>\d*))?`,
    String.raw`(?:-(?<barePost>\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\d*))?`,
    String.raw`(?:[-_.]?dev[-_.]?(?<dev>\d*))?`,
    String.raw`(?:\+(?<local>[a-z\d]+(?:[-_.][a-z\d]+)*))?$`,
  ].join(''),
  'i',
);

const STAGE = { development: 0, alpha: 1, beta: 2, candidate: 3, final: 4 };

const LEGACY_SYNONYMS = new Map([
  ['pre', 'c'],
  ['preview', 'c'],
  ['rc', 'c'],
  ['dev', '@'],
  ['-', 'final-'],
]);
const LEGACY_DIGITS = 8;
const LEGACY_ZERO = '0'.repeat(LEGACY_DIGITS);
const LEGACY_END = '*final';

const MAX_RECENT_KEYS = 5000;
const recentKeys = new Map<string, SortKey>();

/** Negative if `left` is the lower. Different spellings of one version, such as 1.0 and 1.0.0, give 0. */
export function compareVersions(left: string, right: string): number {
  return compareKeys(rememberedKey(left), rememberedKey(right));
}

export function isPep440(version: string): boolean {
  return PEP_440.test(version);
}

/** Drops the spaces that a macro's token leaves around a version or its parts, and joins words with a hyphen. */
export function withoutSpaces(version: string): string {
  return version
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/(?<=[\p{L}\p{N}]) (?=[\p{L}\p{N}])/gu, '-')
    .replaceAll(' ', '');
}

/** Of versions that rank alike, the first. */
export function highestVersion(versions: readonly string[]): string | undefined {
  if (versions.length === 0) return undefined;
  return versions.reduce((highest, version) => (compareVersions(version, highest) > 0 ? version : highest));
}

/** Ranking compares each version many times, and parsing it is most of that work. */
function rememberedKey(version: string): SortKey {
  if (recentKeys.size > MAX_RECENT_KEYS) recentKeys.clear();
  const key = recentKeys.get(version) ?? sortKey(version);
  if (version.length <= MAX_VERSION_LENGTH) recentKeys.set(version, key);
  return key;
}

function sortKey(version: string): SortKey {
  const separated = version.replace(/\+galaxy(?!$)\.*/, '+galaxy.');
  const fields = PEP_440.exec(separated.trim())?.groups;
  return fields ? [1, standardKey(fields)] : [0, legacyKey(separated)];
}

function standardKey(fields: Partial<Record<string, string>>): SortKey {
  const { epoch = '0', release = '', stage, pre = '0', barePost, post = barePost, dev, local } = fields;
  const numbers = release.split('.').map(BigInt);
  dropTrailing(numbers, 0n);
  const segments = local?.toLowerCase().split(/[-_.]/) ?? [];
  return [
    BigInt(epoch),
    numbers,
    stageRank(stage, dev !== undefined && post === undefined),
    BigInt(pre),
    post === undefined ? -1n : BigInt(post),
    dev === undefined ? Infinity : BigInt(dev),
    segments.map((segment) => (/^\d+$/.test(segment) ? [1, BigInt(segment)] : [0, segment])),
  ];
}

function stageRank(stage: string | undefined, onlyDevelopment: boolean): number {
  if (stage === undefined) return onlyDevelopment ? STAGE.development : STAGE.final;
  if (/^a/i.test(stage)) return STAGE.alpha;
  return /^b/i.test(stage) ? STAGE.beta : STAGE.candidate;
}

/** Padded numbers and starred words, so that plain text order puts words first and pre-releases before the end. */
function legacyKey(version: string): SortKey {
  const pieces = version.toLowerCase().match(/\p{Nd}+|[a-z]+|-|[^\p{Nd}a-z.-]+/gu) ?? [];
  const key: string[] = [];
  for (const piece of [...pieces, 'final']) {
    if (/^\d/.test(piece)) {
      key.push(piece.padStart(LEGACY_DIGITS, '0'));
      continue;
    }
    const word = `*${LEGACY_SYNONYMS.get(piece) ?? piece}`;
    if (word < LEGACY_END) dropTrailing(key, `${LEGACY_END}-`);
    dropTrailing(key, LEGACY_ZERO);
    key.push(word);
  }
  return key;
}

function dropTrailing<Item>(items: Item[], unwanted: Item): void {
  while (items.at(-1) === unwanted) items.pop();
}

function compareKeys(left: SortKey, right: SortKey): number {
  if (typeof left === 'string' && typeof right === 'string') return compareCodePoints(left, right);
  if (!Array.isArray(left) || !Array.isArray(right)) return Number(left > right) - Number(left < right);
  for (const [index, item] of left.entries()) {
    const other = right[index];
    const order = other === undefined ? 1 : compareKeys(item, other);
    if (order !== 0) return order;
  }
  return left.length < right.length ? -1 : 0;
}
