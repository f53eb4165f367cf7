/** Reads the codes and settings from a build's reference pages, which `npm run docs:check` holds to its code. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export function documentedNames(root: string) {
  const page = (name: string) => readFileSync(join(root, 'docs', `${name}.md`), 'utf8');
  const [errors, settings] = [page('errors'), page('settings')];
  // The first release has all its pages in one folder.
  const cli = page(existsSync(join(root, 'docs/reference')) ? 'reference/cli' : 'cli');
  const commandSettings = rowsOf(cli).filter(([name]) => /^SHED_\w+$/.test(name));
  return [
    ...rowsOf(generatedPart(errors, 'errors')).map(([code, status]) => `error ${code} (${status})`),
    ...rowsOf(generatedPart(errors, 'warnings')).map(([code]) => `warning ${code}`),
    ...rowsOf(generatedPart(settings, 'settings')).map(([name]) => `setting ${name}`),
    ...commandSettings.map(([name]) => `command setting ${name}`),
  ];
}

function generatedPart(page: string, name: string) {
  const part = new RegExp(`<!-- generated: ${name} -->(.*?)<!-- end -->`, 's').exec(page);
  if (!part) throw new Error(`The docs have no generated table of ${name}.`);
  return part[1];
}

/** The first two cells of each table row that starts with a name in backticks. */
function rowsOf(text: string) {
  return Array.from(text.matchAll(/^\| `([^`]+)` +\| (.*?) +\|/gm), ([, name, second]) => [name, second]);
}
