import type { InstallableRef } from '../../api/types';
import { fullName } from '../../format';

type Item = string | (InstallableRef & Record<string, unknown>);

export function isEqual(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/**
 * Returns a list with the changes that two editors made to it, or undefined for a value that is no list. An item that
 * one removed and the other changed stays. Where both changed the order, or the same detail of an item, mine counts.
 */
export function combined(was: unknown, mine: unknown, theirs: unknown): Item[] | undefined {
  if (![was, mine, theirs].every(Array.isArray)) return undefined;
  const [old, my, their] = [byKey(was), byKey(mine), byKey(theirs)];
  const keptOrder = isEqual(
    [...my.keys()].filter((key) => old.has(key)),
    [...old.keys()].filter((key) => my.has(key)),
  );
  const keys = new Set(keptOrder ? [...their.keys(), ...my.keys()] : [...my.keys(), ...their.keys()]);
  return [...keys].flatMap((key) => combinedItem(old.get(key), my.get(key), their.get(key)) ?? []);
}

function combinedItem(was: Item | undefined, mine: Item | undefined, theirs: Item | undefined): Item | undefined {
  if (isEqual(mine, was)) return theirs;
  if (isEqual(theirs, was)) return mine;
  if (typeof mine !== 'object' || typeof theirs !== 'object') return mine ?? theirs;
  const isChanged = ([name, value]: [string, unknown]): boolean => value !== (typeof was === 'object' ? was[name] : '');
  return { ...theirs, ...Object.fromEntries(Object.entries(mine).filter(isChanged)) };
}

function byKey(items: unknown): Map<string, Item> {
  return new Map((items as Item[]).map((item) => [typeof item === 'string' ? item : fullName(item), item]));
}
