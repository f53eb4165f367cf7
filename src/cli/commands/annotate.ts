import type { Command } from 'commander';
import type { LayersView } from '../../community/records/records.schemas.js';
import type { TermView, VocabulariesView } from '../../community/vocabularies/vocabularies.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { commaList, installable, orCleared, repeated, someChange } from '../arguments.js';
import { type Client, installableRoute, route } from '../client.js';
import { noteOf, type NoteOptions, withEditNote } from '../edit-note.js';
import { count, examples, listing } from '../output.js';
import { canAsk, confirm } from '../prompt.js';
import { type Session, withSession } from '../session.js';

interface AnnotateOptions extends NoteOptions, Partial<Record<'audiences' | 'useCases' | 'topics', string[]>> {
  notes?: string;
  broken?: string | false;
  documentationUrl?: string;
  screenshotUrl?: string[];
  videoUrl?: string[];
  tester?: boolean;
  helper?: boolean;
}

export function addAnnotateCommand(program: Command): void {
  withEditNote(program.command('annotate'))
    .description("add to what the community says of anyone's installable; an empty value clears a field")
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--notes <text>', 'further notes')
    .option('--broken <reason>', 'mark it as broken')
    .option('--no-broken', 'say that it works')
    .option('--audiences <terms>', 'all of them, with commas; see `shed vocabulary list`', commaList)
    .option('--use-cases <terms>', 'all of them, with commas', commaList)
    .option('--topics <ids>', 'all of its EDAM and Wikidata ids, with commas', commaList)
    .option('--documentation-url <url>', 'shown where the maintainers name none')
    .option('--screenshot-url <url>', 'once for each; together they replace the old ones', repeated)
    .option('--video-url <url>', 'likewise', repeated)
    .option('--tester', 'offer to test new revisions')
    .option('--no-tester', 'take that offer back')
    .option('--helper', 'offer to answer questions')
    .option('--no-helper', 'take that offer back')
    .addHelpText('after', examples("shed annotate examples/gc_content --broken 'Fails on empty input'"))
    .action(withSession(annotate));
}

export function addVocabularyCommands(program: Command): void {
  const vocabularies = program
    .command('vocabulary')
    .description('list the audiences and use cases, or as a site admin change them')
    .addHelpText('after', examples("shed vocabulary set audiences ecologists --label 'Ecologists'"));
  const onTerm = (name: string, description: string): Command =>
    vocabularies
      .command(name)
      .description(description)
      .argument('<vocabulary>', '`audiences` or `useCases`')
      .argument('<term>', 'letters, digits and -')
      .option('-y, --yes', 'on a terminal, do not ask before changing a term that exists');
  vocabularies.command('list').description('list all terms').action(withSession(listTerms));
  onTerm('set', 'add a term, or change its wording')
    .requiredOption('--label <text>', 'what people see')
    .option('--description <text>', 'what it means')
    .action(withSession(setTerm));
  onTerm('remove', 'stop offering a term; annotations that have it keep it').action(withSession(removeTerm));
}

async function annotate({ client, output }: Session, name: InstallableName, options: AnnotateOptions): Promise<void> {
  const { notes, broken, audiences, useCases, topics, tester, helper } = options;
  const change = someChange({
    notes,
    broken: typeof broken === 'string' && broken ? { reason: broken } : broken === undefined ? undefined : null,
    audiences,
    useCases,
    topics,
    documentationUrl: orCleared(options.documentationUrl),
    screenshotUrls: options.screenshotUrl,
    videoUrls: options.videoUrl,
    tester,
    helper,
  });
  const layers = await client.send<LayersView>('PATCH', `${installableRoute(name)}/annotations`, {
    ...change,
    ...noteOf(options),
  });
  output.result(
    layers,
    layers.changed?.length === 0
      ? `${formatName(name)} had these annotations already.`
      : `Annotated ${formatName(name)}.`,
  );
}

async function listTerms({ client, output }: Session): Promise<void> {
  const all = await client.get<VocabulariesView>('/vocabularies');
  const rows = Object.entries(all).flatMap(([name, terms]) => terms.map(({ term, label }) => [name, term, label]));
  output.result(all, listing(['vocabulary', 'term', 'label'], rows, 'There are no terms.'));
}

async function setTerm(
  { client, output }: Session,
  vocabulary: string,
  term: string,
  { label, description, yes }: TermView & { yes?: boolean },
): Promise<void> {
  if (!yes) await askFirst(client, 'Replace the wording of', vocabulary, term);
  const path = route`/vocabularies/${vocabulary}/${term}`;
  output.result(await client.send('PUT', path, { label, description }), `${term} is a term of ${vocabulary}.`);
}

async function removeTerm(
  { client, output }: Session,
  vocabulary: string,
  term: string,
  { yes }: { yes?: boolean },
): Promise<void> {
  if (!yes) await askFirst(client, 'Remove', vocabulary, term);
  await client.send('DELETE', route`/vocabularies/${vocabulary}/${term}`);
  output.result({ vocabulary, term }, `${term} is no longer a term of ${vocabulary}.`);
}

/** Asks before a term that exists is touched. A script has no terminal, and goes ahead. */
async function askFirst(client: Client, verb: string, vocabulary: string, term: string): Promise<void> {
  if (!canAsk()) return;
  const all = await client.get<Partial<Record<string, TermView[]>>>('/vocabularies');
  const old = Object.hasOwn(all, vocabulary) && all[vocabulary]?.find((each) => each.term === term.toLowerCase());
  if (!old) return;
  const filter = vocabulary === 'audiences' ? 'audience' : 'useCase';
  const { total } = await client.get<{ total: number }>('/installables', { [filter]: old.term, limit: 1 });
  if (await confirm(`${verb} ${old.term} ("${old.label}"), used by ${count(total, 'installable')}? [y/N]`)) return;
  throw new ShedError('usage', `${old.term} stays as it was.`, [], 'Answer y, or give --yes.');
}
