import { creatorsOf } from '../../formats/citation/tool-credits.js';
import { parseImage } from '../../formats/container-images.js';
import { condaPackageOf, condaSpec } from '../../formats/environment/conda.js';
import type { ToolSummary } from '../../formats/galaxy/contents.js';
import { formatName } from '../../formats/names.js';
import { tagOf } from '../../formats/version-tags.js';
import type { Pace } from '../../platform/http/pace.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { trsIdOf, trsUrl, withTrsIds, workflowTrsIdOf } from '../addresses.js';
import { distinctBy } from '../exports/components.js';
import { type Edition, hasEnvironment, type Listing } from './editions.js';
import { classOf } from './tool-classes.js';
import type { Checksum, Image, Tool, ToolVersion } from './trs.schemas.js';

export const BIO_TOOLS = 'bio.tools';

export function checksumOf(sha256: string): Checksum {
  return { type: 'sha-256', checksum: sha256 };
}

function idOf(installable: Installable, { toolId, workflowId }: Omit<Listing, 'installable'>): string {
  return workflowId === undefined ? trsIdOf(installable, toolId) : workflowTrsIdOf(installable, workflowId);
}

export async function viewTool(pace: Pace, shedUrl: string, listing: Listing, editions: Edition[]): Promise<Tool> {
  const { installable, toolId } = listing;
  const id = idOf(installable, listing);
  const { tools = [], workflow, revision } = editions.at(-1) ?? {};
  const part = workflow ?? (toolId === undefined ? undefined : tools[0]);
  const ownAliases = part
    ? []
    : [
        formatName(installable),
        ...tools.map((tool) => trsIdOf(installable, tool.id)),
        ...withTrsIds(installable, revision?.declarations.workflows ?? []).map((each) => each.id),
      ].filter((alias) => alias !== id);
  return {
    id,
    url: trsUrl(shedUrl, id),
    aliases: [...new Set([...ownAliases, ...bioToolsOf(tools).map((each) => `${BIO_TOOLS}:${each}`)])],
    organization: installable.owner,
    name: part?.name ?? installable.name,
    toolclass: classOf(workflow ? 'workflow' : installable.type),
    description: part?.description || installable.synopsis,
    meta_version: installable.updatedAt.toISOString(),
    has_checker: false,
    versions: await pace.map(editions, (edition) => viewVersion(shedUrl, edition)),
  };
}

export function viewVersion(shedUrl: string, edition: Edition): ToolVersion {
  const { revision, version, toolId, tools, workflow } = edition;
  const workflows = workflow ? [workflow] : toolId === undefined ? revision.declarations.workflows : [];
  const creators = [...tools, ...workflows].flatMap(creatorsOf).map(({ name }) => name);
  return {
    id: tagOf(version),
    name: version,
    url: trsUrl(shedUrl, idOf(revision.installable, edition), version),
    author: creators.length > 0 ? [...new Set(creators)] : [revision.installable.owner],
    // A later revision may hold the same version of a tool, in other files.
    is_production: toolId === undefined && revision.yankReason === null,
    images: distinctBy(tools.flatMap(imagesOf), (image) => image),
    descriptor_type: ['GALAXY'],
    containerfile: edition.hasContainerfile || hasEnvironment(edition),
    meta_version: revision.sha256,
    verified: false,
    signed: edition.signed,
    included_apps: bioToolsOf(tools).map((each) => `https://bio.tools/${encodeURIComponent(each)}`),
  };
}

function imagesOf({ containers, requirements }: ToolSummary): Image[] {
  const packages = requirements.flatMap((requirement) => condaPackageOf(requirement) ?? []);
  return [
    ...containers.map(({ type, image }): Image => {
      const { host, sha256 } = parseImage(image) ?? {};
      return {
        image_type: type === 'singularity' ? 'Singularity' : 'Docker',
        image_name: image,
        registry_host: host,
        checksum: sha256 === undefined ? undefined : [checksumOf(sha256)],
      };
    }),
    ...packages.map((each): Image => ({ image_type: 'Conda', image_name: condaSpec(each) })),
  ];
}

function bioToolsOf(tools: readonly ToolSummary[]): string[] {
  const ids = tools.flatMap(({ xrefs }) => xrefs.filter(({ type }) => type === BIO_TOOLS).map(({ value }) => value));
  return [...new Set(ids)];
}
