/** Compares two JSON schemas from the side of a program that was written against the first. */

export interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  additionalProperties?: Schema | boolean;
  [keyword: string]: unknown;
}

type Direction = 'request' | 'response';
type Named = Record<string, Schema>;

const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];

export class SchemaComparison {
  /** These pairs are being compared further up, so a schema that contains itself stops at them. */
  private readonly open: [Schema, Schema][] = [];

  constructor(
    private readonly direction: Direction,
    private readonly releasedNamed: Named = {},
    private readonly currentNamed: Named = {},
  ) {}

  breaks(place: string, released: Schema, current: Schema): string[] {
    if (this.open.some(([left, right]) => left === released && right === current)) return [];
    this.open.push([released, current]);
    const [before, now] = [variantsOf(released, this.releasedNamed), variantsOf(current, this.currentNamed)];
    const found = before.flatMap((variant) => this.breaksOfClosest(place, variant, now));
    if (this.direction === 'response') {
      const added = now.filter((variant) => !before.some((known) => covers(known, variant)));
      found.push(...added.map(({ type }) => `${place} may now be ${type ?? 'anything'}`));
    }
    this.open.pop();
    return found;
  }

  private breaksOfClosest(place: string, released: Schema, variants: Schema[]) {
    const isRequest = this.direction === 'request';
    const candidates = variants.filter((now) => covers(now, released) || (!isRequest && covers(released, now)));
    // A reply that is never null any more breaks no reader.
    if (!isRequest && released.type === 'null') return [];
    if (candidates.length === 0) return [`${place} can no longer be ${released.type ?? 'anything'}`];
    const outcomes = candidates.map((current) => [
      ...this.lostValues(place, released, current),
      ...(isRequest ? tightenedLimits(place, released, current) : []),
      ...this.breaksOfFields(place, released, current),
      ...this.breaksOfMembers(place, released, current),
    ]);
    return outcomes.sort((left, right) => left.length - right.length)[0];
  }

  private lostValues(place: string, released: Schema, current: Schema) {
    const [before, now] = [valuesOf(released), valuesOf(current)];
    if (!now) return [];
    if (!before) return this.direction === 'request' ? [`${place} now takes only some values`] : [];
    return before.filter((value) => !now.includes(value)).map((value) => `${place} has lost the value "${value}"`);
  }

  private breaksOfFields(place: string, released: Schema, current: Schema) {
    const found = Object.entries(released.properties ?? {}).flatMap(([name, field]) => {
      const kept = current.properties?.[name];
      if (!kept) return [`${place}.${name} is gone`];
      const isNoLongerSent =
        this.direction === 'response' && released.required?.includes(name) && !current.required?.includes(name);
      return [
        ...(isNoLongerSent ? [`${place}.${name} may now be absent`] : []),
        ...this.breaks(`${place}.${name}`, field, kept),
      ];
    });
    if (this.direction === 'response') return found;
    const demanded = (current.required ?? []).filter((name) => !released.required?.includes(name));
    return [...found, ...demanded.map((name) => `${place}.${name} is now required`)];
  }

  private breaksOfMembers(place: string, released: Schema, current: Schema) {
    return (['items', 'additionalProperties'] as const).flatMap((keyword) => {
      const [before, now] = [released[keyword], current[keyword]];
      if (typeof before !== 'object') return [];
      if (now === false) return this.direction === 'request' ? [`${place} takes no other fields any more`] : [];
      return this.breaks(`${place}[]`, before, typeof now === 'object' ? now : {});
    });
  }
}

/** The alternatives of a schema, each with at most one type and without a reference. */
function variantsOf(schema: Schema, named: Named): Schema[] {
  if (schema.$ref) return variantsOf(named[schema.$ref.split('/').at(-1)!], named);
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return alternatives.flatMap((alternative) => variantsOf(alternative, named));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

function covers(wide: Schema, narrow: Schema) {
  return !wide.type || wide.type === narrow.type || (wide.type === 'number' && narrow.type === 'integer');
}

function valuesOf(schema: Schema) {
  return 'const' in schema ? [schema.const] : schema.enum;
}

function tightenedLimits(place: string, released: Schema, current: Schema) {
  const lowered = UPPER_LIMITS.filter((limit) => Number(current[limit]) < Number(released[limit] ?? Infinity));
  const raised = LOWER_LIMITS.filter((limit) => Number(current[limit]) > Number(released[limit] ?? -Infinity));
  return [...lowered, ...raised].map((limit) => `${place} has a stricter ${limit}`);
}
