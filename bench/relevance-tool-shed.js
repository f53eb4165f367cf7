/** Loads the tools of the corpus into the real Tool Shed, and gives it its best chance at the same queries. */
import { readdirSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { create, extract } from 'tar';
import { FIRST } from '../test/corpus/relevance.js';
import { json, request } from './support/http.js';
import { newFolder } from './support/paths.js';

// The Tool Shed refuses an upload that names a repository which it lacks, and it searches neither of these files.
const DEPENDENCY_FILES = /(^|\/)(tool|repository)_dependencies\.xml$/;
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
  let accepted = 0;
  for (const [index, installable] of withTools.entries()) {
    console.error(`  ${index + 1} of ${withTools.length}: ${installable.fullName}`);
    try {
      await load(toolShed, categories, installable, await archiveOf(shedUrl, installable));
      accepted++;
    } catch (error) {
      if (!error.status) throw error;
      console.error(`  Refused: ${error.message}`);
    }
  }
  const indexed = await toolShed.buildIndex();
  const tools = withTools.flatMap((installable) => installable.tools).length;
  lab.notes.push(
    `The Tool Shed accepted ${accepted} of ${withTools.length} uploads, and indexed ${indexed.repositories_indexed} ` +
      `repositories with ${indexed.tools_indexed} tools. Our shed holds ${tools} tools.`,
  );

  const fullNames = new Map(withTools.map((installable) => [nameThere(installable), installable.fullName]));
  const searchAt = (path, nameOf) => async (q) => {
    const query = new URLSearchParams({ q, page_size: HITS });
    const { hits } = await json(`${toolShed.url}/api/${path}?${query}`).catch((error) => {
      if (!error.status) throw error;
      lab.notes.push(`Counted as a miss: ${error.message}`);
      return { hits: [] };
    });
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

async function load({ url, api }, categories, installable, archive) {
  const { synopsis, description, homepage, sourceUrl, tags } = installable;
  const body = {
    name: nameThere(installable),
    synopsis: synopsis || installable.name,
    description,
    homepage_url: homepage,
    remote_repository_url: sourceUrl,
    'category_ids[]': tags.map((tag) => categories.get(tag)),
  };
  await api.upload((await json(`${url}/api/repositories`, { body, headers: api.headers })).id, archive);
}

async function archiveOf(shedUrl, { fullName }) {
  const cwd = newFolder('tool');
  const reply = await request(`${shedUrl}/api/v1/installables/${fullName}/revisions/latest/archive`);
  await pipeline(Readable.fromWeb(reply.body), extract({ cwd, filter: (path) => !DEPENDENCY_FILES.test(path) }));
  return buffer(create({ cwd, gzip: true }, readdirSync(cwd)));
}
