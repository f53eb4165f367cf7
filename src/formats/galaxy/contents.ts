/** These shapes hold what is read from a revision's files. They are stored, and are part of the public API. */
import { z } from 'zod';
import type { Usage } from './used-files.js';

const text = z.string().nullable();

export const Requirement = z.object({ type: z.string(), name: z.string(), version: text }).meta({ id: 'Requirement' });

export const ToolSummary = z
  .object({
    id: z.string(),
    version: z.string(),
    name: z.string(),
    description: z.string(),
    path: z.string().describe('The XML or YAML file in the archive'),
    profile: text,
    toolType: z.string().describe('`default`, `manage_data`, `data_source`, `interactive` ...'),
    requirements: z.array(Requirement),
    containers: z.array(z.object({ type: z.string(), image: z.string() })),
    edamTopics: z.array(z.string()),
    edamOperations: z.array(z.string()),
    xrefs: z.array(z.object({ type: z.string(), value: z.string() })),
  })
  .meta({ id: 'ToolSummary' });

export const Creator = z
  .object({
    kind: z.enum(['person', 'organization']),
    name: text,
    givenName: text,
    familyName: text,
    identifier: text,
    email: text,
    url: text,
  })
  .meta({ id: 'Creator' });

const InputValues = z
  .object({
    default: z.array(z.string()).describe("What Galaxy's form starts with; several values only for `multiple`"),
    multiple: z.boolean(),
    min: z.string(),
    max: z.string(),
    choices: z.array(z.object({ value: z.string(), label: z.string() })).describe('The first 200'),
    moreChoices: z.int().describe('How many choices are not listed'),
    choicesFrom: z.string().describe('Where Galaxy finds choices that the file does not list, in words'),
  })
  .partial();

export const ToolDetails = z.object({
  license: text,
  versionCommand: text,
  help: z.object({ format: z.enum(['restructuredtext', 'markdown']), text: z.string() }).nullable(),
  citations: z.array(z.object({ type: z.string(), value: z.string() })),
  creators: z.array(Creator),
  inputs: z.array(
    z.object({
      name: z.string().describe('With its sections, conditionals and repeats, joined by `|`'),
      type: z.string(),
      label: text,
      help: text,
      formats: z.array(z.string()),
      optional: z.boolean(),
      onlyIf: z
        .object({ name: z.string(), value: z.string() })
        .optional()
        .describe('Its branch of the nearest conditional'),
      ...InputValues.shape,
    }),
  ),
  outputs: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      label: text,
      format: text,
      otherFormats: z
        .array(z.string())
        .optional()
        .describe("What it may also have: by a setting, in a collection, or as an input's"),
    }),
  ),
  tests: z.array(z.object({ files: z.array(z.string()).describe('The test data that the test names') })),
  dataTables: z.array(z.string()),
});

export const DataManager = z
  .object({
    id: z.string(),
    name: z.string(),
    version: z.string(),
    toolPath: z.string(),
    dataTables: z.array(z.string()),
  })
  .meta({ id: 'DataManager' });

export const Plugin = z
  .object({
    kind: z.enum(['visualization', 'interactive_environment']),
    name: z.string(),
    version: text,
    description: text,
    path: z.string(),
  })
  .meta({ id: 'Plugin' });

/** The declarations hold everything but the tools, which are stored a row each. */
export const GalaxyDeclarations = z.object({
  dataManagers: z.array(DataManager),
  plugins: z.array(Plugin),
  packages: z.array(Requirement).describe('What a legacy tool_dependencies.xml provides'),
  datatypes: z.array(z.object({ extension: z.string(), type: text })),
  workflows: z.array(
    z.object({
      name: z.string(),
      version: text,
      path: z.string(),
      license: text,
      creators: z.array(Creator),
      description: z.string().optional(),
      declaredName: z.string().optional().describe('Its name in .dockstore.yml'),
      tests: z.array(z.string()).optional().describe('The test files that .dockstore.yml names for it'),
    }),
  ),
});

export type Requirement = z.infer<typeof Requirement>;
export type Creator = z.infer<typeof Creator>;
export type ToolSummary = z.infer<typeof ToolSummary>;
export type InputValues = z.infer<typeof InputValues>;
export type ToolDetails = z.infer<typeof ToolDetails>;
export type DataManager = z.infer<typeof DataManager>;
export type Plugin = z.infer<typeof Plugin>;
export type GalaxyDeclarations = z.infer<typeof GalaxyDeclarations>;

export interface Tool {
  summary: ToolSummary;
  details: ToolDetails;
  /** The digest is the sha256 of the XML after macro expansion, and tells whether a tool changed. */
  digest: string;
  /** The usage names the other files whose change is a change of the tool. */
  usage?: Usage;
  /** The icon is the path of an image, relative to the tool's folder. */
  icon: string | null;
}

/** A reference is a `<repository>` element of repository_dependencies.xml or tool_dependencies.xml. */
export interface RepositoryReference {
  path: string;
  line: number;
  /** The index counts the `<repository>` elements of its file, from 0. */
  index: number;
  /** A legacy reference is from tool_dependencies.xml, and gives only a warning if it cannot be resolved. */
  legacy: boolean;
  /** The owner and the name are in lower case. */
  owner: string;
  name: string;
  /** The spelling is given if it has capitals, which a Tool Shed insists on. */
  spelled?: { owner: string; name: string };
  toolshed: string | null;
  /** The `changeset_revision` attribute holds a version or a changeset id. */
  revision: string | null;
  priorInstallationRequired: boolean;
  /** A reference inside an `<install>` recipe is needed only to compile a package. */
  onlyForCompiling: boolean;
}

export interface GalaxyContents {
  tools: Tool[];
  declarations: GalaxyDeclarations;
  references: RepositoryReference[];
  /** The text is the `description` attribute of repository_dependencies.xml. */
  dependencyDescription: string | null;
  /** The version is the highest tool version or, without tools, the one that the files declare. */
  version: string | null;
}
