import { z } from 'zod';
import { line, RevisionRef } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { Standing } from '../../registry/revisions/standing/standing.schemas.js';

export const MAX_TOOLS_PER_USE = 50;

const text = z.string().nullable();

export const WorkflowToolView = z
  .object({
    workflow: z.string().describe("The workflow's path in the revision"),
    status: z
      .enum(['here', 'missing', 'other-shed', 'built-in', 'subworkflow', 'unreadable'])
      .describe('A `subworkflow` is named by its `url`, and its tools are not listed'),
    shed: text.describe('As the workflow names it, mostly without a scheme'),
    owner: text,
    name: text,
    changeset: text.describe('The one that the step names, if any'),
    toolId: text,
    toolVersion: text,
    url: text,
    revision: RevisionRef.nullable().describe("The public revision here that has the tool, or this shed's copy of it"),
    standing: Standing.nullable().describe('Of that revision'),
    problem: text.describe('Why the tool is `missing`, or the workflow `unreadable`'),
  })
  .meta({ id: 'WorkflowTool' });

export const WorkflowUseQuery = PageQuery.extend({
  toolId: line(400).optional().describe('Only the workflows that use the tool with this id'),
});

export const WorkflowUse = RevisionRef.extend({
  workflow: z.string().describe("The workflow's path in the revision"),
  title: z.string().describe("The workflow's own name"),
  current: z.boolean().describe('This is the latest revision; if not, only older ones use the tool'),
  tools: z
    .array(z.object({ id: z.string(), version: text }))
    .describe(`Which of this installable's tools it uses, at most ${MAX_TOOLS_PER_USE}`),
}).meta({ id: 'WorkflowUse' });

export type WorkflowToolView = z.infer<typeof WorkflowToolView>;
export type WorkflowUseQuery = z.infer<typeof WorkflowUseQuery>;
export type WorkflowUse = z.infer<typeof WorkflowUse>;
