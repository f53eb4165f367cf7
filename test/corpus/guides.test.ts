import { expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { standardFile } from '../support/corpus.js';
import { useShed } from '../support/shed.js';

const shed = useShed();

test("the files of Wikimedia's developer portal load as they are", async () => {
  const report = await new Cli(shed.admin).json(['guides', 'load', standardFile('portal')]);
  expect(report).toMatchObject({ categories: 5, documents: 4, translated: { de: 5 }, warnings: [] });

  const { categories } = await shed.anonymous.read('/guides?language=de');
  const idsIn = ({ id, entries }) => [id, entries.map(({ document }) => document.id)];
  expect(Object.fromEntries(categories.map(idsIn))).toEqual({
    'apis-tools': ['pywikibot'],
    'app-galleries': ['toolhub'],
    'contribute-python': ['pywikibot'],
    'contribute-rust': ['mwbot-rs'],
    'search-tools': ['toolhub', 'toolhub-add'],
  });
  expect(categories.at(-1).entries[0].document).toMatchObject({
    title: 'Toolhub',
    links: [{ label: 'Toolhub besuchen' }],
  });
});
