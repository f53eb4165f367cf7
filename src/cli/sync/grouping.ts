/** Returns what `memory` has for the key, after making it if need be. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as Value;
}

export function byHost<Item extends { host: string }>(items: readonly Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) remembered(groups, item.host, () => []).push(item);
  return groups;
}
