import type { Place } from './content-error.js';

/** An element as Galaxy sees it. It keeps its own path, because macros bring elements in from other files. */
export interface XmlElement extends Place {
  readonly line: number;
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** The text before the first child. Galaxy reads no other. */
  readonly text: string;
  readonly children: readonly XmlElement[];
  /** An element that was made from YAML for the checks has its values here, where no digest covers them. */
  readonly values?: XmlElement;
}

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((element) => element.name === name);
}

export function children(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return parent?.children.filter((element) => names.includes(element.name)) ?? [];
}

/** At any depth, in the order of the file. */
export function descendants(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (element: XmlElement): void => {
    if (names.includes(element.name)) found.push(element);
    element.children.forEach(visit);
  };
  parent?.children.forEach(visit);
  return found;
}

/** Null where the attribute is absent or empty. */
export function attribute(element: XmlElement | undefined, name: string): string | null {
  return element?.attributes.get(name) || null;
}

export function isTrue(element: XmlElement, name: string): boolean {
  return /^(true|yes|on|1)$/i.test(attribute(element, name) ?? '');
}

/** The text on one line. Galaxy joins lines without a space. */
export function lineOfText(element: XmlElement | undefined): string {
  return element?.text.replace(/[\n\r\u0085\u2028\u2029]/g, '').trim() ?? '';
}

/** Labels, help and descriptions may be written as an attribute or as a child. */
export function attributeOrChild(element: XmlElement, name: string): string | null {
  return attribute(element, name) ?? (lineOfText(child(element, name)) || null);
}
