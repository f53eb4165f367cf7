/** The schemas of several routes share these fields. */
import { z } from 'zod';
import {
  ANY_INSTALLABLE_NAME,
  ANY_OWNER_NAME,
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  INSTALLABLE_NAME,
  installableNameProblem,
  OWNER_NAME,
  ownerNameProblem,
  versionProblem,
} from '../../formats/names.js';

export function checked(problemOf: (value: string) => string | undefined): z.ZodString {
  return z.string().superRefine((value, context) => {
    const problem = problemOf(value);
    if (problem !== undefined) context.addIssue(problem);
  });
}

/** These two are for names that are being created. */
export const ownerName = checked(ownerNameProblem).toLowerCase().meta({ pattern: OWNER_NAME.source });
export const installableName = checked(installableNameProblem).toLowerCase().meta({ pattern: INSTALLABLE_NAME.source });
/** These two are for names that may exist already, and so may have come from a Tool Shed. */
export const anyOwnerName = checked(anyOwnerNameProblem).toLowerCase().meta({ pattern: ANY_OWNER_NAME.source });
export const anyInstallableName = checked(anyInstallableNameProblem)
  .toLowerCase()
  .meta({ pattern: ANY_INSTALLABLE_NAME.source });
export const newVersion = checked(versionProblem);
export const versionSelector = z.string().min(1).max(400).describe('A version, a changeset id or `latest`');

export const pinText = z.string().regex(/^[^/@]{1,400}\/[^/@]{1,400}@.{1,400}$/s, 'must be OWNER/NAME@VERSION');

export const line = (max: number): z.ZodString =>
  z
    .string()
    .trim()
    .overwrite((text) => text.replace(/\s+/g, ' '))
    .max(max);
export const prose = (max: number): z.ZodString =>
  z
    .string()
    .trim()
    .overwrite((text) => text.replace(/\r\n?/g, '\n'))
    .max(max);

export const reason = prose(2000).min(1, 'cannot be empty');
export const link = z.url({ protocol: /^(https?|ftp)$/, error: 'must be an http, https or ftp URL' }).max(2000);
export const time = z.iso.datetime();

/** Returns the schema of a list that holds each item once, and is empty by default. */
export function setOf<Item extends z.ZodType>(item: Item, max: number): z.ZodDefault<z.ZodArray<Item>> {
  return z
    .array(item)
    .max(max)
    .overwrite((items) => [...new Map(items.map((each) => [JSON.stringify(each), each])).values()])
    .default([]);
}

type Defaulted = Record<string, z.ZodDefault>;
type Inner<Shape extends Defaulted> = { [Name in keyof Shape]: ReturnType<Shape[Name]['unwrap']> };

/** Returns the fields without their defaults, as a reply has them or, with `.partial()`, as a change names them. */
export function withoutDefaults<Shape extends Defaulted>({ shape }: z.ZodObject<Shape>): z.ZodObject<Inner<Shape>> {
  const fields = Object.entries(shape).map(([name, field]) => {
    const inner = field.unwrap() as z.ZodType;
    return [name, field.description ? inner.describe(field.description) : inner];
  });
  return z.object(Object.fromEntries(fields) as Inner<Shape>);
}

export const InstallableRef = z.object({ owner: z.string(), name: z.string() }).meta({ id: 'InstallableRef' });
export const RevisionRef = InstallableRef.extend({ version: z.string() }).meta({ id: 'RevisionRef' });

export const Finding = z
  .object({
    code: z.string().describe('Stable; listed in docs/errors.md'),
    message: z.string(),
    path: z.string().optional().describe('A file of the archive, or a field of the request'),
    line: z.int().optional(),
  })
  .meta({ id: 'Finding' });

export const Problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable; listed in docs/errors.md'),
    detail: z.string(),
    advice: z.string().describe('What to do next'),
    errors: z.array(Finding).describe('Each fault, where there are several or they have a place'),
  })
  .meta({ id: 'Problem', description: 'An RFC 9457 problem' });

export type Problem = z.infer<typeof Problem>;
