/** Bioschemas is the schema.org markup by which life-science catalogues and search engines read a tool's page. */
import type { EntityManager } from 'typeorm';
import { asLink } from '../../formats/citation/work.js';
import { withoutBlanks } from '../../formats/fields.js';
import type { ToolSummary } from '../../formats/galaxy/contents.js';
import { spdxChoices } from '../../formats/licenses.js';
import { isForGalaxy } from '../../formats/names.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { apiUrl } from '../addresses.js';

const TOOL_PROFILE = 'https://bioschemas.org/profiles/ComputationalTool/1.0-RELEASE';
/** The limit keeps the page of a repository with thousands of tools small and quick. */
const MAX_TOOLS = 50;

type Terms = Pick<ToolSummary, 'edamTopics' | 'edamOperations'>;

interface Subject {
  installable: InstallableView;
  revision: Revision | undefined;
  url: string;
  description: string;
}

export async function bioschemasOf(db: EntityManager, shedUrl: string, subject: Subject): Promise<object> {
  const { installable, revision, url, description } = subject;
  const { title, authors = [] } = { ...revision?.description, ...revision?.installable.details };
  const about = {
    '@id': url,
    url,
    name: title ?? installable.title ?? installable.name,
    description,
    keywords: installable.tags.join(', '),
    author: authors.map(({ name, orcid, url: page }) =>
      withoutBlanks({ '@type': 'Person', name, url: asLink(orcid ?? page) }),
    ),
    license: spdxChoices(installable.license ?? '').map((id) => `https://spdx.org/licenses/${id}`),
    codeRepository: asLink(installable.sourceUrl),
    datePublished: revision?.publishedAt?.toISOString(),
  };
  // The profile for workflows demands their inputs and outputs, which the shed does not read, so it is not claimed.
  if (installable.type === 'workflow') {
    return withoutBlanks({
      '@context': 'https://schema.org',
      '@type': ['SoftwareSourceCode', 'https://bioschemas.org/ComputationalWorkflow'],
      ...about,
      version: revision?.version,
      programmingLanguage: { '@type': 'ComputerLanguage', name: 'Galaxy', url: 'https://galaxyproject.org/' },
    });
  }
  const tools = revision ? await termsOf(db, revision) : [];
  return withoutBlanks({
    '@context': 'https://schema.org',
    '@type': 'SoftwareApplication',
    'http://purl.org/dc/terms/conformsTo': { '@type': 'CreativeWork', '@id': TOOL_PROFILE },
    ...about,
    softwareVersion: revision?.version,
    downloadUrl: revision && apiUrl(shedUrl, nameOf(revision), 'archive'),
    applicationCategory: categoryOf(installable),
    applicationSubCategory: edamTerms(tools.flatMap(({ edamTopics }) => edamTopics)),
    featureList: edamTerms(tools.flatMap(({ edamOperations }) => edamOperations)),
  });
}

/** The profile takes its categories from the tool types of bio.tools. */
function categoryOf({ type }: InstallableView): string | undefined {
  if (type === 'suite') return 'Suite';
  if (type === 'app') return 'Web application';
  return isForGalaxy(type) ? 'Plug-in' : undefined;
}

function termsOf(db: EntityManager, { id }: Revision): Promise<Terms[]> {
  return db.query(
    `SELECT summary->'edamTopics' AS "edamTopics", summary->'edamOperations' AS "edamOperations"
     FROM revision_tools WHERE revision_id = $1 ORDER BY path LIMIT ${MAX_TOOLS}`,
    [id],
  );
}

function edamTerms(ids: readonly string[]): object[] {
  return [...new Set(ids)]
    .filter((id) => /^(topic|operation)_\d{4}$/.test(id))
    .map((id) => ({ '@type': 'DefinedTerm', '@id': `http://edamontology.org/${id}`, termCode: id }));
}
