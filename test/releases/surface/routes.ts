import { type Schema, SchemaComparison } from './schemas.js';

type Content = Record<string, { schema?: Schema }>;

interface Operation {
  operationId?: string;
  tags?: string[];
  parameters?: { name: string; in: string; required?: boolean; schema?: Schema }[];
  requestBody?: { required?: boolean; content: Content };
  responses?: Record<string, { content?: Content }>;
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components?: { schemas: Record<string, Schema> };
}

/** What a program that was written against one OpenAPI document would miss in another. */
export function brokenRoutes(released: OpenApi, current: OpenApi) {
  const named = [released.components?.schemas, current.components?.schemas] as const;
  const [requests, responses] = [new SchemaComparison('request', ...named), new SchemaComparison('response', ...named)];
  const kept = new Map(operationsOf(current).map(([route, operation]) => [withoutNames(route), operation]));
  return operationsOf(released).flatMap(([route, before]) => {
    const now = kept.get(withoutNames(route));
    if (!now) return [`${route} is gone`];
    const needsBody = now.requestBody?.required && !before.requestBody?.required;
    return [
      ...requests.breaks(`${route} parameters`, parametersOf(before), parametersOf(now)),
      // A generated client has these as the names of its classes and methods.
      ...(nameOf(now) === nameOf(before) ? [] : [`${route} is no longer called ${nameOf(before)}`]),
      ...(needsBody ? [`${route} now requires a body`] : []),
      ...brokenContent(requests, `${route} body`, before.requestBody?.content, now.requestBody?.content),
      ...Object.entries(before.responses ?? {}).flatMap(([status, { content }]) => {
        const reply = now.responses?.[status];
        const place = `${route} reply ${status}`;
        return reply ? brokenContent(responses, place, content, reply.content) : [`${place} is gone`];
      }),
    ];
  });
}

const nameOf = ({ tags = [], operationId }: Operation) => [...tags, operationId].join(' ');

function operationsOf({ paths }: OpenApi) {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
  );
}

/** A client never sends the name of a path parameter, so that may change. */
const withoutNames = (route: string) => route.replace(/{\w+}/g, '{}');

function parametersOf({ parameters = [] }: Operation): Schema {
  const sent = parameters
    .filter((parameter) => parameter.in !== 'path')
    .map((parameter) => ({ ...parameter, key: `${parameter.in}.${parameter.name}` }));
  return {
    type: 'object',
    properties: Object.fromEntries(sent.map(({ key, schema = {} }) => [key, schema])),
    required: sent.filter(({ required }) => required).map(({ key }) => key),
  };
}

function brokenContent(comparison: SchemaComparison, place: string, released: Content = {}, current: Content = {}) {
  return Object.entries(released).flatMap(([type, { schema = {} }]) =>
    current[type] ? comparison.breaks(place, schema, current[type].schema ?? {}) : [`${place} as ${type} is gone`],
  );
}
