/** Requests that carry bytes rather than JSON. */
import { API_URL, send } from './client';
import { ApiError, asApiError, unreachable } from './problems';
import { withSession } from './session';
import type { InstallableRef, Published, RevisionRef, UploadFields } from './types';

export type UploadParts = UploadFields & { archive: File; signature?: File };

export interface Transfer {
  onProgress?: (fraction: number) => void;
  signal?: AbortSignal;
}

function urlOf({ owner, name }: InstallableRef, ...below: string[]): string {
  return [API_URL, 'installables', ...[owner, name, ...below].map(encodeURIComponent)].join('/');
}

/** `part` is `archive`, `signature` or `files/<path>`. */
export function revisionUrl(revision: RevisionRef, part: string): string {
  return urlOf(revision, 'revisions', revision.version, ...part.split('/'));
}

export async function fetchFile(revision: RevisionRef, path: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await send(new Request(revisionUrl(revision, `files/${path}`)));
  return new Uint8Array(await response.arrayBuffer());
}

/** For what a plain link cannot reach, because it needs the credential. */
export async function saveAs(url: string, fallbackName: string): Promise<void> {
  const response = await send(new Request(url));
  const disposition = response.headers.get('Content-Disposition') ?? '';
  const encodedName = /filename\*=UTF-8''(.+)$/.exec(disposition)?.[1];
  const name = encodedName ? decodeURIComponent(encodedName) : /filename="(.+)"/.exec(disposition)?.[1];
  saveBytes(await response.blob(), name ?? fallbackName);
}

export function saveBytes(content: BlobPart, name: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function uploadRevision(
  installable: InstallableRef,
  parts: UploadParts,
  transfer: Transfer,
): Promise<Published> {
  const response = await postForm(urlOf(installable, 'revisions'), parts, transfer);
  return (await response.json()) as Published;
}

/** Creates an installable together with its first revision. */
export async function uploadFirstRevision(
  { owner, name, ...fields }: InstallableRef,
  parts: UploadParts,
  transfer: Transfer,
): Promise<Published> {
  const url = `${API_URL}/uploads?${new URLSearchParams({ owner, name })}`;
  try {
    const response = await postForm(
      url,
      { ...parts, installable: JSON.stringify(fields), mustBeNew: 'true' },
      transfer,
    );
    return (await response.json()) as Published;
  } catch (error) {
    // A form has the same fields whether or not it creates the installable with a revision.
    const { code, message, advice, findings } = asApiError(error);
    const faults = findings.map((fault) =>
      code === 'invalid-request' ? { ...fault, path: fault.path?.replace(/^installable\./, '') } : fault,
    );
    throw new ApiError(code, message, advice, faults);
  }
}

export async function uploadSignature(revision: RevisionRef, signature: File): Promise<void> {
  await postForm(revisionUrl(revision, 'signatures'), { signature });
}

/** With XMLHttpRequest, because fetch does not report how much it has sent. */
function postForm(
  url: string,
  parts: Record<string, string | File | undefined>,
  { onProgress, signal }: Transfer = {},
): Promise<Response> {
  const form = new FormData();
  for (const [name, value] of Object.entries(parts)) if (value) form.set(name, value);
  return withSession(
    (headers) =>
      new Promise((resolve, reject) => {
        const request = new XMLHttpRequest();
        request.open('POST', url);
        for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
        request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
        request.onload = () => resolve(new Response(request.responseText, { status: request.status }));
        request.onerror = () => reject(unreachable());
        request.onabort = () => reject(new Error('The upload was stopped.'));
        signal?.addEventListener('abort', () => request.abort());
        request.send(form);
      }),
  );
}
