/** Where `current` has not kept a value of `released`. An object may have gained fields, but a list no items. */
export function differences(released: unknown, current: unknown, place = ''): string[] {
  if (Array.isArray(released) && Array.isArray(current)) {
    if (released.length !== current.length) return [`${place}: ${released.length} items became ${current.length}`];
    return released.flatMap((item, index) => differences(item, current[index], `${place}[${index}]`));
  }
  if (isObject(released) && isObject(current)) {
    return Object.keys(released).flatMap((key) =>
      differences(released[key], current[key], place ? `${place}.${key}` : key),
    );
  }
  return released === current ? [] : [`${place}: ${shown(released)} became ${shown(current)}`];
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function shown(value: unknown) {
  return JSON.stringify(value)?.slice(0, 200) ?? 'absent';
}
