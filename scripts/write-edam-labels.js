/** Writes src/formats/search/edam-labels.ts. Its arguments are EDAM.tsv, from PyPI's `edam-ontology`, and its version. */
import { readFileSync, writeFileSync } from 'node:fs';

const [table, version] = process.argv.slice(2);
if (!table || !version) throw new Error('Usage: node scripts/write-edam-labels.js EDAM.tsv VERSION');

const rows = readFileSync(table, 'utf8').matchAll(
  /^http:\/\/edamontology\.org\/((?:topic|operation)_\d{4})\t([^\t]+)/gm,
);
const lines = Array.from(rows, ([, id, label]) => `${id} ${label.replace(/["`\\$]/g, '').trim()}`).sort();

writeFileSync(
  new URL('../src/formats/search/edam-labels.ts', import.meta.url),
  `/**
 * These are the preferred labels of the topics and operations of EDAM ${version} (https://edamontology.org), by the EDAM
 * contributors, under CC BY-SA 4.0 (https://creativecommons.org/licenses/by-sa/4.0/). That licence covers this file.
 * scripts/write-edam-labels.js takes them from the ontology, and leaves out all else.
 */
export const EDAM_LABELS = \`${lines.join('\n')}\`;
`,
);
