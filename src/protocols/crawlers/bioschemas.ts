/** Bioschemas is the schema.org markup by which life-science catalogues and search engines read a tool's page. */
import type { EntityManager } from 'typeorm';
import { asLink } from '../../formats/citation/work.js';
import { withoutBlanks } from '../../formats/fields.js';
import type { ToolSummary } from '../../formats/galaxy/contents.js';
import { spdxChoices } from '../../formats/licenses.js';
import { formatName, isForGalaxy } from '../../formats/names.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { STATEMENT_ROW, type StatementRow, viewStatement } from '../../registry/revisions/statement-views.js';
import { apiUrl } from '../addresses.js';

const TOOL = {
  '@type': 'SoftwareApplication',
  'http://purl.org/dc/terms/conformsTo': {
    '@type': 'CreativeWork',
    '@id': 'https://bioschemas.org/profiles/ComputationalTool/1.0-RELEASE',
  },
};
/** The profile for workflows demands their inputs and outputs, which the shed does not read, so it is not claimed. */
const WORKFLOW = {
  '@type': ['SoftwareSourceCode', 'https://bioschemas.org/ComputationalWorkflow'],
  programmingLanguage: { '@type': 'ComputerLanguage', name: 'Galaxy', url: 'https://galaxyproject.org/' },
};
/** The limit keeps the page of a repository with thousands of tools small and quick. */
const MAX_TOOLS = 50;

interface Facts {
  stated: StatementRow;
  tools: Pick<ToolSummary, 'edamTopics' | 'edamOperations'>[];
}

interface Subject {
  installable: InstallableView;
  /** An installable that is hosted elsewhere has no revision. */
  revision: Revision | undefined;
  url: string;
}

/** Returns the description of a revision's page, and its markup. Both say what was stated of that revision. */
export async function describeSoftware(
  db: EntityManager,
  shedUrl: string,
  { installable, revision, url }: Subject,
): Promise<{ description: string; linkedData: object }> {
  const { stated, tools = [] } = revision ? await factsOf(db, revision) : {};
  const own = revision && stated && viewStatement(stated, revision.declarations);
  const { title, authors, synopsis, sourceUrl } = { ...installable, ...own?.details, ...own?.statement };
  const licenses = own ? (own.license?.names ?? []) : [installable.license ?? ''];
  // As on the site, the latest revision's synopsis follows an edit.
  const description =
    (revision?.version === installable.latest ? installable.synopsis : synopsis) || formatName(installable);
  const about = {
    '@context': 'https://schema.org',
    '@id': url,
    url,
    name: title ?? installable.name,
    description,
    keywords: installable.tags.join(', '),
    // The record does not tell a person from an organization, so only an ORCID gives an author a type.
    author: authors.map(({ name, orcid, url: page }) =>
      withoutBlanks({ '@type': orcid && 'Person', name, url: asLink(orcid ?? page) }),
    ),
    license: licenses.flatMap(spdxChoices).map((id) => `https://spdx.org/licenses/${id}`),
    codeRepository: asLink(sourceUrl),
    datePublished: revision?.publishedAt?.toISOString(),
  };
  const ofKind =
    installable.type === 'workflow'
      ? { ...WORKFLOW, version: revision?.version }
      : {
          ...TOOL,
          softwareVersion: revision?.version,
          downloadUrl: revision && apiUrl(shedUrl, nameOf(revision), 'archive'),
          applicationCategory: categoryOf(installable),
          applicationSubCategory: edamTerms(tools.flatMap(({ edamTopics }) => edamTopics)),
          featureList: edamTerms(tools.flatMap(({ edamOperations }) => edamOperations)),
        };
  return { description, linkedData: withoutBlanks({ ...about, ...ofKind }) };
}

/** The profile takes its categories from the tool types of bio.tools. */
function categoryOf({ type }: InstallableView): string | undefined {
  if (type === 'suite') return 'Suite';
  if (type === 'app') return 'Web application';
  return isForGalaxy(type) ? 'Plug-in' : undefined;
}

async function factsOf(db: EntityManager, { id }: Revision): Promise<Facts> {
  const [facts] = await db.query<[Facts]>(
    `SELECT ${STATEMENT_ROW} AS stated, to_json(ARRAY(
       SELECT json_build_object('edamTopics', summary->'edamTopics', 'edamOperations', summary->'edamOperations')
       FROM revision_tools WHERE revision_id = r.id ORDER BY path LIMIT ${MAX_TOOLS})) AS tools
     FROM revisions r JOIN installables i ON i.id = r.installable_id WHERE r.id = $1`,
    [id],
  );
  return facts;
}

function edamTerms(ids: readonly string[]): object[] {
  return [...new Set(ids)]
    .filter((id) => /^(topic|operation)_\d{4}$/.test(id))
    .map((id) => ({ '@type': 'DefinedTerm', '@id': `http://edamontology.org/${id}`, termCode: id }));
}
