/** These schemas describe the Tool Shed's objects, with its own names for their fields. */
import { z } from 'zod';
import { Requirement } from '../../formats/galaxy/contents.js';

export const REPOSITORY_TYPES = ['unrestricted', 'repository_suite_definition', 'tool_dependency_definition'] as const;

const time = z.string().describe('In UTC, without a zone');

export const RepositoryView = z
  .object({
    id: z.string(),
    name: z.string(),
    owner: z.string(),
    type: z.enum(REPOSITORY_TYPES),
    description: z.string().describe('The synopsis'),
    remote_repository_url: z.string().nullable(),
    homepage_url: z.string().nullable(),
    user_id: z.string(),
    private: z.boolean(),
    deleted: z.boolean(),
    deprecated: z.boolean(),
    times_downloaded: z.int(),
    create_time: time,
    update_time: time,
  })
  .meta({ id: 'ToolShedRepository' });

export const RepositoryDetail = RepositoryView.extend({ long_description: z.string() }).meta({
  id: 'ToolShedRepositoryDetail',
});

export const ToolView = z
  .object({
    id: z.string(),
    guid: z.string(),
    name: z.string(),
    version: z.string(),
    profile: z.number(),
    description: z.string(),
    version_string_cmd: z.string().nullable(),
    tool_config: z.string(),
    tool_type: z.string(),
    add_to_tool_panel: z.boolean(),
    requirements: z.array(Requirement),
    tests: z.array(z.object({ name: z.string(), required_files: z.array(z.string()) })),
  })
  .meta({ id: 'ToolShedTool' });

export const RevisionView = z
  .object({
    model_class: z.literal('RepositoryMetadata'),
    id: z.string(),
    repository_id: z.string(),
    numeric_revision: z.int(),
    changeset_revision: z.string(),
    downloadable: z.boolean().describe('Neither yanked nor quarantined'),
    malicious: z.boolean().describe('Quarantined'),
    missing_test_components: z.boolean(),
    has_repository_dependencies: z.boolean(),
    includes_datatypes: z.boolean(),
    includes_tools: z.boolean(),
    includes_tool_dependencies: z.boolean(),
    includes_tools_for_display_in_tool_panel: z.boolean(),
    includes_workflows: z.boolean(),
    create_time: time,
  })
  .meta({ id: 'ToolShedRevision' });

export const RevisionDetail = RevisionView.extend({
  repository: RepositoryView.extend({ model_class: z.literal('Repository') }),
  tools: z.array(ToolView).optional(),
  invalid_tools: z.array(z.object({ tool_config: z.string(), error_message: z.string() })),
  repository_dependencies: z.array(z.looseObject({})).describe('Each in this same shape'),
}).meta({ id: 'ToolShedRevisionDetail' });

export type RepositoryView = z.infer<typeof RepositoryView>;
export type RepositoryDetail = z.infer<typeof RepositoryDetail>;
export type ToolView = z.infer<typeof ToolView>;
export type RevisionView = z.infer<typeof RevisionView>;
export type RevisionDetail = z.infer<typeof RevisionDetail>;
