/** The `<repository>` elements of an imported revision are resolved as the remote resolves them. */
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import type { RepositoryReference } from '../../formats/galaxy/contents.js';
import { asChangesetId, formatName } from '../../formats/names.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { kindOfPin, type ResolvedPin } from '../../registry/publishing/resolve-pins.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { RemoteName, RemotePin, RemoteRevision } from './readers/shed-reader.js';

/**
 * Returns the pinned revision, and imports it first if need be. It returns the reason instead if the pin can never
 * hold, and rejects if the pin may hold on another run.
 */
export type FindPinned = (name: RemoteName, changeset: string) => Promise<Revision | string>;

export async function importPins(
  target: Installable,
  revision: RemoteRevision,
  references: readonly RepositoryReference[],
  findPinned: FindPinned,
): Promise<{ pins: ResolvedPin[]; warnings: Warning[] }> {
  const pins: ResolvedPin[] = [];
  const warnings: Warning[] = [];
  const atRemote = references.length > 0 ? await revision.original?.pins() : undefined;

  async function resolve(reference: RepositoryReference): Promise<Revision | string> {
    const name = formatName(reference);
    if (name === formatName(target)) return 'An installable cannot pin itself.';
    if (atRemote) {
      const candidates = atRemote.filter((pin) => pin.owner === reference.owner && pin.name === reference.name);
      return candidates.length > 0 ? exactly(reference, candidates) : `${name} has no pin at the source.`;
    }
    // A shed may have had many addresses, so the `toolshed` attribute is ignored. The changeset id, a hash, is enough.
    const changeset = asChangesetId(reference.revision ?? '');
    return changeset ? findPinned(reference, changeset) : `${name} is named without a changeset.`;
  }

  /** Finds the revision that the remote pinned, because an original archive's own files may name none. */
  async function exactly(reference: RepositoryReference, candidates: RemotePin[]): Promise<Revision> {
    const names = (pin: RemotePin, given: string | null): boolean =>
      given !== null && (given === pin.version || given.toLowerCase().startsWith(pin.changeset));
    const unnamed = candidates.find((pin) => !references.some((other) => names(pin, other.revision)));
    const pin = (candidates.find((each) => names(each, reference.revision)) ?? unnamed ?? candidates[0]) as RemotePin;
    const found = await findPinned(pin, pin.changeset);
    if (typeof found === 'string') throw new ShedError('dependency-failed', found);
    return found;
  }

  for (const reference of references) {
    const { path, line } = reference;
    const pinned = await resolve(reference);
    if (typeof pinned === 'string') warnings.push({ code: 'unresolved-dependency', message: pinned, path, line });
    else pins.push({ reference, pinned, kind: kindOfPin(target, reference) });
  }
  return { pins, warnings };
}
