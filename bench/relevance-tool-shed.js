/** Loads the tools of the corpus into the real Tool Shed, and gives it its best chance at the same queries. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar';
import { FIRST } from '../test/corpus/relevance.js';
import { json, request } from './support/http.js';

// Several tools of one repository may lead its list of tools.
const HITS = 50;

/** Returns its searches by their names. It holds no suites or packages, which could only take a right answer's place. */
export async function toolShedSearches(lab, shedUrl, corpus) {
  const toolShed = await lab.toolShed();
  const withTools = corpus.filter(({ tools }) => tools.length > 0);
  const categories = new Map();
  for (const name of new Set(withTools.flatMap(({ tags }) => tags))) {
    const known = (await json(`${toolShed.url}/api/categories`)).find((category) => category.name === name);
    categories.set(name, (known ?? (await toolShed.admin('/categories', { name, description: name }))).id);
  }
  console.error(`Loading ${withTools.length} repositories into the Tool Shed`);
  for (const installable of withTools) await load(toolShed, categories, installable, shedUrl);
  const indexed = await toolShed.buildIndex();
  const tools = withTools.flatMap((installable) => installable.tools).length;
  lab.notes.push(
    `Of ${withTools.length} repositories with ${tools} tools, the Tool Shed indexed ` +
      `${indexed.repositories_indexed} with ${indexed.tools_indexed}.`,
  );

  const fullNames = new Map(withTools.map((installable) => [nameThere(installable), installable.fullName]));
  const ask = (path) =>
    json(`${toolShed.url}/api/${path}`).catch((error) => {
      if (!error.status) throw error;
      lab.notes.push(`Counted as a miss: ${error.message}`);
      return { hits: [] };
    });
  const searchAt = (path, nameOf) => async (q) => {
    const question = `${path}?${new URLSearchParams({ q, page_size: HITS })}`;
    const { hits } = await lab.once(question, () => ask(question));
    return [...new Set(hits.map((hit) => fullNames.get(nameOf(hit))))].slice(0, FIRST);
  };
  const ofRepositories = searchAt('repositories', (hit) => hit.repository.name);
  const ofTools = searchAt('tools', (hit) => hit.tool.repo_name);
  return {
    'Tool Shed, repositories': ofRepositories,
    'Tool Shed, tools': ofTools,
    'Tool Shed, either': async (q) => [...(await ofRepositories(q)), ...(await ofTools(q))],
  };
}

/** The Tool Shed allows no hyphen in a name. */
const nameThere = ({ name }) => name.replaceAll('-', '_');

/**
 * Unpacks the files into the repository's working copy, which is where the Tool Shed's indexer reads them. An upload
 * would put them there too, but takes seconds, and is refused if it names a repository that the Tool Shed lacks.
 */
async function load({ url, api, folder }, categories, installable, shedUrl) {
  const { fullName, synopsis, description, homepage, sourceUrl, tags } = installable;
  const body = {
    name: nameThere(installable),
    synopsis: synopsis || installable.name,
    description,
    homepage_url: homepage,
    remote_repository_url: sourceUrl,
    'category_ids[]': tags.map((tag) => categories.get(tag)),
  };
  await json(`${url}/api/repositories`, { body, headers: api.headers });
  const config = readFileSync(join(folder, 'hgweb_config_dir/hgweb.config'), 'utf8');
  const [, cwd] = new RegExp(`/${body.name} = (.+)`).exec(config);
  const archive = await request(`${shedUrl}/api/v1/installables/${fullName}/revisions/latest/archive`);
  await pipeline(Readable.fromWeb(archive.body), extract({ cwd }));
}
