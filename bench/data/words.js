import { createHash } from 'node:crypto';

const COMMON = `sequence reads data analysis genome files alignment gene protein table filter expression reference
  variant quality annotation assembly convert mapping samples plot statistics database search cluster model image
  spectra peptide coverage count merge extract predict transcript region interval format summary matrix report
  taxonomy classify compare detect estimate normalise trimming adapter paired single cell methylation chromatin peak
  motif structure molecule docking ligand metabolite retention mass fragment library index contig scaffold consensus
  phylogeny tree distance diversity abundance amplicon barcode demultiplex duplicate genotype haplotype mutation
  somatic splicing isoform fusion repeat plasmid resistance virus bacterial ortholog pathway enrichment network
  segmentation microscopy climate raster regression training feature selection correlation heatmap polishing nanopore
  binning kmer codon primer ribosome enhancer imputation ancestry calibration deconvolution`.split(/\s+/);
const SYLLABLES = [...'bdfgklmnprstvz'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));
const RARE_WORDS = 8000;

/** Bytes that look random, and are the same for one seed on every machine. */
export function noise(seed, length) {
  return createHash('shake256', { outputLength: length }).update(seed).digest();
}

/** Numbers from 0 up to 1. */
export function fractions(seed, count) {
  const bytes = noise(seed, 4 * count);
  return Array.from({ length: count }, (_, index) => bytes.readUInt32BE(4 * index) / 2 ** 32);
}

/** A whole number below `count`. As with words in a text, the nth is about n times rarer than the first. */
export function skewed(fraction, count) {
  return Math.floor(10 * (count / 10 + 1) ** fraction - 10);
}

/** A made-up word of three syllables; another one for each number. */
export function coinedWord(number) {
  const { length } = SYLLABLES;
  const scattered = ((number + 1) * 104_729) % length ** 3;
  return [0, 1, 2].map((place) => SYLLABLES[Math.floor(scattered / length ** place) % length]).join('');
}

export function words(seed, count) {
  return fractions(seed, count)
    .map((fraction) => skewed(fraction, COMMON.length + RARE_WORDS))
    .map((rank) => COMMON[rank] ?? coinedWord(100_000 + rank));
}

export function commonWord(fraction) {
  return COMMON[skewed(fraction, COMMON.length)];
}
