import type { Requirement } from '../galaxy/contents.js';

export interface CondaPackage {
  name: string;
  /** The version has its build after an `=`, if it names one. Null means any version. */
  version: string | null;
}

const NAME = /^\w[\w.+-]{0,127}$/;
const VERSION = /^\w[\w.+!*-]{0,127}(=[\w.+*]{1,128})?$/;

/**
 * Returns undefined unless conda would read the requirement as one package's name and version. Quoting is not enough
 * for the rest: conda itself takes `--flag`, `channel::name` and URLs for instructions.
 */
export function condaPackageOf({ type, name, version }: Requirement): CondaPackage | undefined {
  if (type !== 'package' || !NAME.test(name) || (version !== null && !VERSION.test(version))) return undefined;
  return { name: name.toLowerCase(), version };
}

/** Spells a package as Galaxy asks conda for it. */
export function condaSpec({ name, version }: CondaPackage): string {
  return version === null ? name : `${name}=${version}`;
}

/** Reports whether a package at `version` always satisfies `wanted`. To conda, `=1.2` means any 1.2.x. */
export function satisfies(version: string | null, wanted: string | null): boolean {
  if (wanted === null || version === wanted) return true;
  const stem = wanted.replace(/\.?\*$/, '');
  return version === stem || ['.', '='].some((mark) => version?.startsWith(stem + mark));
}
