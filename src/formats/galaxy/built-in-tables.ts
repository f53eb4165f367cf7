import { type Column, columnsIn } from './read-data-tables.js';

/** Galaxy 26.1 has these tables without being told. They are grouped by their columns. */
const BUILT_IN_TABLES: Record<string, string[]> = {
  'value, dbkey, name, path': [
    ...['all_fasta', 'bwa_indexes', 'bwa_indexes_color', 'ngs_sim_fasta'],
    ...['picard_indexes', 'srma_indexes', 'mosaik_indexes'],
    ...['fasta_indexes', 'bowtie2_indexes', 'bwa_mem_indexes', 'hisat2_indexes'],
  ],
  'value, name, len_path': ['__dbkeys__'],
  'value, dbkey, formats, name, path': ['bfast_indexes'],
  'value, name, path': ['blastdb', 'blastdb_p', 'blastdb_d', 'perm_base_indexes', 'perm_color_indexes'],
  'name, value, dbkey, species': ['indexed_maf_files'],
  'value, path': ['twobit'],
  'name, url, value': ['igv_broad_genomes'],
  'dbkey, name, value': ['liftOver'],
  'value, name, url': [
    ...['bam_iobio', 'vcf_iobio', 'biom_simple_display', 'intermine_simple_display'],
    ...['icn3d_simple_display', 'q2view_display'],
  ],
  'dbkey, value': ['sift_db'],
};

export const BUILT_IN_COLUMNS: ReadonlyMap<string, Column[]> = new Map(
  Object.entries(BUILT_IN_TABLES).flatMap(([list, names]) => names.map((name) => [name, columnsIn(list)])),
);
