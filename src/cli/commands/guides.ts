import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { LoadReport } from '../../community/guides/guides.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { GuideFile } from '../../formats/guides/read-guides.js';
import { canonicalLanguage, isLanguageTag, languageOfLocale } from '../../formats/languages.js';
import { localPath } from '../arguments.js';
import { count, examples } from '../output.js';
import { type Session, withSession } from '../session.js';

export function addGuideCommands(program: Command): void {
  const guides = program
    .command('guides')
    .description("load and translate a site's own guides")
    .addHelpText(
      'after',
      examples('shed guides load examples/guides', 'shed guides extract examples/guides > guides.pot'),
    );
  const onFolder = (name: string, description: string): Command =>
    guides
      .command(name)
      .description(description)
      .argument('<folder>', 'holds categories/, documents/, pages/ and locale/', localPath);
  onFolder('load', 'as a site admin, replace the guides with these')
    .option('--dry-run', 'only check them')
    .action(withSession(load));
  onFolder('extract', 'write the texts to standard output, as a gettext file')
    .option('--language <code>', 'fill in what this language has already')
    .option('-o, --output <file>', "write there instead; it may be the language's own file", localPath)
    .action(withSession(extract));
  guides.command('remove').description('as a site admin, take the guides down').action(withSession(remove));
}

async function load(
  { client, output }: Session,
  folder: string,
  { dryRun = false }: { dryRun?: boolean },
): Promise<void> {
  const { fileInMemory, packArchive } = await import('../../formats/archive/pack.js');
  const files = (await guideFilesIn(folder)).map(({ path, bytes }) => fileInMemory(path, bytes));
  const body = new FormData();
  body.set('dryRun', String(dryRun));
  body.set('archive', new Blob([await buffer(packArchive(files))]), 'guides.tar.gz');
  const report = await client.send<LoadReport>('PUT', '/guides', body);
  const categories = `${report.categories} ${report.categories === 1 ? 'category' : 'categories'}`;
  output.warn(report.warnings);
  output.result(report, [
    `${dryRun ? 'Checked' : 'Loaded'} ${count(report.pages, 'page')}, ${categories} and ${count(report.documents, 'document')}.`,
    ...Object.entries(report.translated).map(
      ([language, done]) => `${language}: ${done} of ${count(report.messages, 'text')}`,
    ),
  ]);
}

async function extract(
  { output }: Session,
  folder: string,
  options: { language?: string; output?: string },
): Promise<void> {
  const language = options.language && canonicalLanguage(languageOfLocale(options.language));
  if (language !== undefined && !isLanguageTag(language))
    throw new ShedError('usage', `"${options.language}" is no language code.`);
  const { readGuides, translationFiles } = await import('../../formats/guides/read-guides.js');
  const { writeMessages } = await import('../../formats/guides/translations.js');
  const files = await guideFilesIn(folder);
  const { guides, warnings } = readGuides(files);
  const text = writeMessages(guides, language, language ? translationFiles(files, language) : []);
  output.warn(warnings);
  if (options.output) writeFileSync(options.output, text);
  output.result({ text }, options.output ? `Wrote ${options.output}.` : [text.trimEnd()]);
}

async function remove({ client, output }: Session): Promise<void> {
  await client.send('DELETE', '/guides');
  output.result({}, 'The shed has no guides now.');
}

async function guideFilesIn(folder: string): Promise<GuideFile[]> {
  const { isGuideFile } = await import('../../formats/guides/read-guides.js');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => isGuideFile(path) && !/(^|\/)\./.test(path) && statSync(join(folder, path)).isFile(),
  );
  if (paths.length === 0)
    throw new ShedError('invalid-guides', `${folder} has no categories/*.yaml and no pages/*.md.`);
  return paths.map((path) => ({ path, bytes: readFileSync(join(folder, path)) }));
}
