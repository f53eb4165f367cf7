import type { Files } from './packages.js';

/** A .ga file without steps. */
export function flow(name: string, fields: object = {}) {
  return JSON.stringify({ a_galaxy_workflow: 'true', name, release: '0.3', license: 'MIT', steps: {}, ...fields });
}

/** A .dockstore.yml as Planemo writes it. Each value is a path, and may go on with further lines of its entry. */
export function dockstoreYml(entries: Record<string, string>) {
  const lines = Object.entries(entries).map(
    ([name, path]) =>
      `- name: ${name}\n  subclass: Galaxy\n  primaryDescriptorPath: ${path.replaceAll('\n', '\n  ')}\n`,
  );
  return `version: 1.2\nworkflows:\n${lines.join('')}`;
}

/** Two workflows without their .dockstore.yml. The one that is declared second comes first in the alphabet. */
export function trimmingFiles(release = '0.3'): Files {
  return {
    'paired_reads.ga': flow('Trim pairs', { release, annotation: 'Shortens both mates' }),
    'paired_reads-tests.yml': '- doc: Pairs\n',
    'a_single.ga': flow('Trim singles', { release, creator: [{ class: 'Organization', name: 'Barbers' }] }),
    'checks/single.yml': '- doc: Singles\n',
    'test-data/reads.txt': 'ACGT\n',
    'README.md': '# Trimming\n',
  };
}

export const TRIMMING_ENTRIES = {
  'Trim-paired': '/paired_reads.ga\nauthors:\n- name: Trimming Lab\n  orcid: 0000-0002-1825-0097',
  'trim-single': '/a_single.ga\npublish: true\ntestParameterFiles:\n- /checks/single.yml',
};

export function trimming(release?: string): Files {
  return { ...trimmingFiles(release), '.dockstore.yml': dockstoreYml(TRIMMING_ENTRIES) };
}

export function inFolder(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, file]) => [`${folder}/${path}`, file]));
}
