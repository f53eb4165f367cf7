/** Turns a file of an archive into something to show. */
import { fetchFile } from '../api/transfers';
import type { RevisionFile, RevisionRef } from '../api/types';

const MAX_TEXT_BYTES = 1024 ** 2;
const MAX_IMAGE_BYTES = 8 * 1024 ** 2;

const IMAGE_TYPES = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['gif', 'image/gif'],
  ['webp', 'image/webp'],
  ['svg', 'image/svg+xml'],
]);

export type Content = { kind: 'text'; text: string } | { kind: 'image'; url: string } | { kind: 'binary' | 'large' };

export function imageTypeOf(path: string): string | undefined {
  return IMAGE_TYPES.get(path.slice(path.lastIndexOf('.') + 1).toLowerCase());
}

export async function loadContent(revision: RevisionRef, { path, size }: RevisionFile): Promise<Content> {
  const type = imageTypeOf(path);
  if (size > (type ? MAX_IMAGE_BYTES : MAX_TEXT_BYTES)) return { kind: 'large' };
  const bytes = await fetchFile(revision, path);
  if (type) return { kind: 'image', url: await dataUrlOf(new Blob([bytes], { type })) };
  const text = decode(bytes);
  return text.includes('\0') ? { kind: 'binary' } : { kind: 'text', text: text.replace(/\r\n?/g, '\n') };
}

/** An SVG in an `<img>` runs no script and loads nothing; opened alone, a data URL has no origin to abuse. */
function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(unicodeEncodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** UTF-16 starts with its mark, or else with characters of which every other byte is zero. */
function unicodeEncodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf-16be';
  return 'utf-8';
}
