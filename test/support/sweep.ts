import type { TestShed } from './shed.js';

interface Parameter {
  name: string;
  in: string;
  required: boolean;
}

/** URLs for every GET in the OpenAPI document. The first pattern that fits a parameter's name gives its values. */
export async function readRoutes(shed: Pick<TestShed, 'anonymous'>, values: [RegExp, string[]][], otherwise: string[]) {
  const valuesOf = (name: string) => values.find(([pattern]) => pattern.test(name))?.[1];
  const { paths } = await shed.anonymous.read('/openapi.json');
  return Object.entries<{ get?: { parameters: Parameter[] } }>(paths).flatMap(([path, { get }]) =>
    get ? urlsOf(path, get.parameters, valuesOf, otherwise) : [],
  );
}

/** Each combination of the required parameters: alone, and with each optional one that there are values for. */
function urlsOf(
  path: string,
  parameters: Parameter[],
  valuesOf: (name: string) => string[] | undefined,
  otherwise: string[],
) {
  const fill = (templates: string[], { name, in: place }: Parameter) =>
    templates.flatMap((url) =>
      (valuesOf(name) ?? otherwise).map(encodeURIComponent).map((value) => {
        if (place === 'path') return url.replace(`{${name}}`, value);
        return `${url}${url.includes('?') ? '&' : '?'}${name}=${value}`;
      }),
    );
  const usable = parameters.filter((parameter) => ['path', 'query'].includes(parameter.in));
  const plain = usable.filter(({ required }) => required).reduce(fill, [path]);
  const optional = usable.filter(({ name, required }) => !required && valuesOf(name));
  const named = optional.filter(({ name }) => ['owner', 'name'].includes(name)).reduce(fill, plain);
  return [...new Set([...plain, ...named, ...optional.flatMap((parameter) => fill(plain, parameter))])];
}
