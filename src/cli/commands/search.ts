import { type Command, Option } from 'commander';
import type { AnnotatedView } from '../../community/annotations/annotations.js';
import type { FoundInstallable, Guess, SearchMatch } from '../../discovery/search/search.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, INSTALLABLE_TYPES } from '../../formats/names.js';
import type { Page } from '../../platform/http/pages.js';
import { positiveNumber } from '../arguments.js';
import { examples, listing } from '../output.js';
import { type Session, withSession } from '../session.js';

const FILTERS = [
  'tag',
  'type',
  'owner',
  'input',
  'output',
  'sort',
  'broken',
  'audience',
  'useCase',
  'topic',
  'state',
  'language',
  'technology',
] as const;

/** Names each field. A label that ends in a space is followed by the text, which is short and not in the row. */
const REASONS: Record<SearchMatch['field'], string> = {
  name: 'name',
  owner: 'owner',
  title: 'title',
  synopsis: 'synopsis',
  description: 'description',
  tag: 'tag ',
  details: 'details',
  annotation: 'annotations',
  workflow: 'workflow name',
  toolId: 'tool ',
  toolName: 'tool name',
  toolDescription: 'tool description',
  requirement: 'requires ',
  xref: 'listed as ',
  edam: 'EDAM ',
  input: 'takes ',
  output: 'gives ',
  help: 'help',
};
/** Further reasons are left out of a row, so that its synopsis stays in sight. */
const REASONS_WIDTH = 40;

interface SearchOptions extends Partial<Record<(typeof FILTERS)[number], string | boolean>> {
  limit: number;
}

type Found = FoundInstallable & AnnotatedView;
// A shed of an earlier release does not say whether it guesses.
type FoundPage = Page<Found> & Partial<Guess>;

export function addSearchCommand(program: Command): void {
  program
    .command('search')
    .description('find installables by name, task, tool, program or format')
    .argument('[words...]', 'what to look for; without any, everything is listed')
    .option('--tag <tag>', 'only with this tag')
    .addOption(new Option('--type <type>', 'only of this type').choices(INSTALLABLE_TYPES))
    .option('--owner <owner>', 'only of this user or group')
    .option('--input <format>', 'only with a tool that takes this Galaxy format, such as bam')
    .option('--output <format>', 'only with a tool that gives this Galaxy format, such as vcf')
    .option('--broken', 'only what is marked as broken')
    .option('--no-broken', 'only what is not')
    .option('--audience <term>', 'only for this audience')
    .option('--use-case <term>', 'only for this use case')
    .option('--topic <id>', 'only on this EDAM or Wikidata topic')
    .option('--state <state>', 'only registered, development or stable')
    .option('--language <code>', 'only what speaks this language')
    .option('--technology <name>', 'only what is made with this, such as Python')
    .addOption(new Option('--sort <order>', 'the order').choices(['relevance', 'name', 'updated', 'downloads']))
    .option('--limit <count>', 'how many to show', positiveNumber, 25)
    .addHelpText(
      'after',
      examples(
        'shed search reverse complement',
        'shed search --input bam --output vcf',
        'shed search --type suite --owner examples',
      ),
    )
    .action(withSession(search));
}

async function search({ client, output }: Session, words: string[], options: SearchOptions): Promise<void> {
  const { limit } = options;
  const q = words.join(' ') || undefined;
  const query = { q, ...Object.fromEntries(FILTERS.map((name) => [name, options[name]])) };
  const pages = await client.pages<FoundPage>('/installables', query, limit);
  const [{ total, similar, suggestion }] = pages;
  const hasFormats = Boolean(options.input) || Boolean(options.output);
  // An older shed ignores these filters, and so would list everything.
  if (similar === undefined && hasFormats) {
    throw new ShedError('usage', 'This shed is too old for --input and --output.');
  }
  const found = pages.flatMap(({ items }) => items);

  if (similar) {
    const instead = suggestion ? `These are the results for "${suggestion}".` : 'These have some of its words.';
    output.note(`Nothing matches "${q ?? ''}". ${instead}`);
  }
  output.result(
    found.map((item) => ({ ...item, similar })),
    tableOf(found),
  );
  if (suggestion && !similar) {
    output.note(`Did you mean "${suggestion}"?${total === 0 ? ' The filters leave out all of its results.' : ''}`);
  } else if (total === 0 && hasFormats) {
    output.note('Give a format by its name in Galaxy, such as bam, fastqsanger or tabular.');
  }
  if (total > limit) output.note(`There are more than these ${limit}; raise --limit to see all ${total}.`);
}

function tableOf(found: readonly Found[]): string[] {
  const hasReasons = found.some(({ matches }) => matches?.length);
  const rows = found.map((item) => [
    formatName(item),
    item.latest,
    item.type,
    ...(hasReasons ? [describeMatches(item.matches ?? [])] : []),
    `${item.deprecated ? '(deprecated) ' : ''}${item.annotations.broken ? '(broken) ' : ''}${item.synopsis}`,
  ]);
  return listing(
    ['name', 'latest', 'type', ...(hasReasons ? ['matched'] : []), 'synopsis'],
    rows,
    'Nothing was found.',
  );
}

function describeMatches(matches: readonly SearchMatch[]): string {
  // A later shed may name a field that this command does not know.
  const labels: Partial<Record<string, string>> = REASONS;
  const reasons = matches.map(({ field, text }) => {
    const label = labels[field] ?? field;
    return label.endsWith(' ') ? label + text : label;
  });
  const shown = [...new Set(reasons)];
  while (shown.length > 1 && shown.join(', ').length > REASONS_WIDTH) shown.pop();
  return shown.join(', ');
}
