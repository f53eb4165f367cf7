/** An SBOM lists a revision and all that it needs, as CycloneDX 1.7. */
import { createHash } from 'node:crypto';
import { PackageURL } from 'packageurl-js';
import { creatorsOf } from '../../formats/citation/tool-credits.js';
import { asLink, distinctAuthors } from '../../formats/citation/work.js';
import { parseImage } from '../../formats/container-images.js';
import { condaPackageOf } from '../../formats/environment/conda.js';
import type { Requirement, ToolSummary } from '../../formats/galaxy/contents.js';
import { jsonParts } from '../../formats/json-parts.js';
import { spdxExpression, spdxId } from '../../formats/licenses.js';
import { type License, licenseOf } from '../../formats/statement.js';
import type { Pace } from '../../platform/http/pace.js';
import { labelOf, nameOf } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { apiUrl, pageUrl } from '../addresses.js';
import { caveatOf, type Component, type CreditedTool, licenseOfComponent, reached, statedOf } from './components.js';

export const SBOM_TYPE = 'application/vnd.cyclonedx+json';

const MAX_VERSION_LENGTH = 1024;

interface Entry {
  'bom-ref': string;
  [field: string]: unknown;
}

interface Link {
  type: string;
  url: string;
}

/** Without `shedUrl`, the SBOM holds only what can never change: no link to the shed, nothing of the record, no withdrawals. */
export async function* writeSbom(pace: Pace, root: Component, shedUrl?: string): AsyncGenerator<string> {
  const components = reached([root]);
  const [subject, ...pinned] = await pace.map(components, (component) => describeRevision(component, shedUrl));
  const outside = new Map<string, Entry>();
  const graph: object[] = [];
  for (const { revision, tools, members, dependencies } of components) {
    const parts = [...members, ...dependencies].map((each) => labelOf(each.revision));
    graph.push(edge(labelOf(revision), [...parts, ...tools.map((tool) => refOfTool(revision, tool))]));
    await pace.map(tools, (tool) => {
      const needed = neededBy(tool);
      for (const entry of needed) outside.set(refOf(entry), entry);
      graph.push(edge(refOfTool(revision, tool), needed.map(refOf)));
    });
  }
  const body = {
    version: 1,
    metadata: {
      timestamp: (root.revision.publishedAt ?? root.revision.createdAt).toISOString(),
      tools: { components: [{ type: 'application', name: 'Galaxy Shed' }] },
      component: subject,
    },
    // What packages and images need in turn is not known here, so they are no `ref` of the graph.
    components: [...pinned, ...outside.values()],
    dependencies: graph,
  };
  const serialNumber = await uuidOf(pace, body);
  yield* jsonParts({ bomFormat: 'CycloneDX', specVersion: '1.7', serialNumber, ...body }, '  ');
  yield '\n';
}

function describeRevision(component: Component, shedUrl: string | undefined): Entry {
  const { revision, tools } = component;
  const { installable, version, sha256 } = revision;
  const archive = shedUrl && asLink(apiUrl(shedUrl, nameOf(revision), 'archive'));
  const qualifiers = { checksum: `sha256:${sha256}`, ...(archive && { download_url: archive }) };
  const license = shedUrl ? licenseOfComponent(component) : licenseOf({ tools, ...revision.declarations });
  return {
    type: 'application',
    'bom-ref': labelOf(revision),
    group: installable.owner,
    name: installable.name,
    version,
    hashes: [{ alg: 'SHA-256', content: sha256 }],
    authors: authorsOf(revision.declarations.workflows),
    licenses: licensesOf(license?.names ?? []),
    purl: new PackageURL('generic', installable.owner, installable.name, version, qualifiers).toString(),
    ...describeContext(revision, license, shedUrl),
    components: nonEmpty(tools.map((tool) => describeTool(revision, tool))),
  };
}

/** The provenance never changes, so it is there even without `shedUrl`. */
function describeContext(revision: Revision, license: License | null, shedUrl: string | undefined): object {
  const today = shedUrl ? describeToday(revision, license, shedUrl) : undefined;
  if (!revision.provenance) return today ?? {};
  const { repositoryUrl, commit, ref, workflow, runUrl } = revision.provenance;
  const links = linksOf({ vcs: repositoryUrl, 'build-system': runUrl });
  const others = today?.externalReferences.filter(({ type, url }) => type !== 'vcs' || url !== repositoryUrl) ?? [];
  const facts = propertiesOf({ repository: repositoryUrl, commit, ref, workflow, run: runUrl });
  return { ...today, externalReferences: [...links, ...others], properties: [...(today?.properties ?? []), ...facts] };
}

function describeToday(
  revision: Revision,
  license: License | null,
  shedUrl: string,
): { description?: string; externalReferences: Link[]; properties: object[] } {
  const { type, deprecationReason } = revision.installable;
  const { synopsis, homepage = null, sourceUrl = null } = statedOf(revision);
  const links = {
    distribution: apiUrl(shedUrl, nameOf(revision), 'archive'),
    documentation: pageUrl(shedUrl, nameOf(revision)),
    website: homepage,
    vcs: sourceUrl,
  };
  const facts = {
    type,
    yanked: revision.yankReason,
    quarantined: revision.quarantineReason,
    deprecated: deprecationReason,
    'license-note': caveatOf(license) ?? null,
  };
  return { description: synopsis, externalReferences: linksOf(links), properties: propertiesOf(facts) };
}

function linksOf(urls: Record<string, string | null>): Link[] {
  return Object.entries(urls).flatMap(([type, given]) => {
    const url = asLink(given);
    return url ? { type, url } : [];
  });
}

function describeTool(revision: Revision, tool: CreditedTool): Entry {
  return {
    type: 'application',
    'bom-ref': refOfTool(revision, tool),
    name: tool.id,
    version: tool.version,
    description: [tool.name, tool.description].join(' ').trim(),
    authors: authorsOf([tool]),
    licenses: licensesOf(tool.license ? [tool.license] : []),
    properties: propertiesOf({ path: tool.path }),
  };
}

function neededBy({ requirements, containers }: ToolSummary): Entry[] {
  // A `set_environment` requirement only sets a variable.
  const software = requirements.filter(({ name, type }) => name !== '' && type !== 'set_environment');
  return [...software.map(describeRequirement), ...containers.filter(({ image }) => image !== '').map(describeImage)];
}

function describeRequirement(requirement: Requirement): Entry {
  const conda = condaPackageOf(requirement);
  if (!conda) {
    const { type, name, version } = requirement;
    return {
      type: 'library',
      'bom-ref': `requirement:${JSON.stringify([type, name, version])}`,
      name,
      version: version?.slice(0, MAX_VERSION_LENGTH),
      properties: propertiesOf({ 'requirement-type': type }),
    };
  }
  const [version, build] = conda.version?.split('=') ?? [];
  const purl = new PackageURL('conda', undefined, conda.name, version, build ? { build } : undefined).toString();
  return { type: 'library', 'bom-ref': purl, name: conda.name, version, purl };
}

function describeImage({ type, image }: ToolSummary['containers'][number]): Entry {
  const entry = { type: 'container', 'bom-ref': `${type}-image:${image}`, name: image };
  const parsed = type === 'docker' ? parseImage(image) : undefined;
  if (!parsed) return entry;
  const { host, repository, tag, sha256 } = parsed;
  const steps = repository.split('/');
  const [name = '', version] = [steps.pop(), sha256 ? `sha256:${sha256}` : tag];
  return {
    ...entry,
    name: [host, repository].filter(Boolean).join('/'),
    version,
    hashes: sha256 && [{ alg: 'SHA-256', content: sha256 }],
    purl: new PackageURL(
      'docker',
      steps.join('/') || undefined,
      name,
      version,
      host ? { repository_url: host } : undefined,
    ).toString(),
  };
}

/** CycloneDX takes either one expression, or a list of ids and names. */
function licensesOf(texts: readonly string[]): object[] | undefined {
  const [only = '', ...others] = texts;
  const expression = others.length === 0 && spdxExpression(only);
  if (expression) return [{ expression }];
  return nonEmpty(texts.map((name) => ({ license: spdxId(name) ? { id: spdxId(name) } : { name } })));
}

function authorsOf(parts: readonly Pick<CreditedTool, 'creators'>[]): object[] | undefined {
  return nonEmpty(distinctAuthors(parts.flatMap(creatorsOf)).map(({ name }) => ({ name })));
}

function propertiesOf(facts: Record<string, string | null>): object[] {
  return Object.entries(facts).flatMap(([name, value]) =>
    value === null ? [] : { name: `galaxy-shed:${name}`, value },
  );
}

function refOf(entry: Entry): string {
  return entry['bom-ref'];
}

/** Returns a tool's `bom-ref`. A version holds no slash, so it cannot be a revision's label. */
function refOfTool(revision: Revision, { path }: ToolSummary): string {
  return `${labelOf(revision)}/${path}`;
}

function edge(ref: string, dependsOn: string[]): object {
  return { ref, dependsOn: [...new Set(dependsOn)] };
}

function nonEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Makes a version 8 UUID from a hash, so that the same document always has the same serial number. */
async function uuidOf(pace: Pace, document: object): Promise<string> {
  const hash = createHash('sha256');
  for await (const part of jsonParts(document)) {
    hash.update(part);
    await pace.step();
  }
  return `urn:uuid:${hash.digest('hex').replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5')}`;
}
