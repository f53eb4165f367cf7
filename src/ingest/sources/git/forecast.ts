/** A dry run stores nothing, so a forecast keeps the revisions that it would have published so far. */
import { Snapshot } from '../../../formats/galaxy/changed-tools.js';
import { type Outline, readFileLine } from '../../../formats/inspect/outline.js';
import { formatName, type InstallableName, type RevisionName } from '../../../formats/names.js';
import type { Foreseen } from '../../checks/checks.schemas.js';
import type { Packed } from './packer.worker.js';

export interface Unstored {
  revision: Foreseen;
  filesDigest: string;
  outline: Outline;
}

export class Forecast {
  /** Each `owner/name` has its revisions, in the order in which they would be published. */
  private readonly byName = new Map<string, Unstored[]>();
  private readonly byLabel = new Map<string, Foreseen>();

  add(unstored: Unstored): void {
    const { owner, name } = unstored.revision;
    this.byName.set(formatName({ owner, name }), [...this.of({ owner, name }), unstored]);
    this.byLabel.set(formatName(unstored.revision), unstored.revision);
  }

  of({ owner, name }: InstallableName): readonly Unstored[] {
    return this.byName.get(formatName({ owner, name })) ?? [];
  }

  /** Returns the revisions that a package may pin, and those that they pin in turn. */
  reachedBy({ references }: Packed, pins: readonly RevisionName[]): Foreseen[] {
    const named = references.flatMap(({ owner, name, revision }) => {
      const version = revision ?? this.of({ owner, name }).at(-1)?.revision.version;
      return formatName({ owner, name, version });
    });
    // A set's loop also visits what is added to it on the way.
    const labels = new Set([...named, ...pins.map(formatName)]);
    for (const label of labels) {
      const { members = [], dependencies = [] } = this.byLabel.get(label) ?? {};
      for (const pinned of [...members, ...dependencies]) labels.add(pinned);
    }
    return [...this.byLabel].flatMap(([label, revision]) => (labels.has(label) ? revision : []));
  }

  /** Returns what the revisions that would be public hold, to compare a later one's tools with. */
  snapshotsOf(name: InstallableName): Snapshot[] {
    const published = this.of(name).filter(({ revision }) => revision.state !== 'held');
    return published.map(({ outline }) => new Snapshot(outline.tools, outline.files.map(readFileLine)));
  }

  hasTool({ toolId, toolVersion, ...name }: Packed['workflowTools'][number]): boolean {
    const tools = this.of(name).flatMap(({ outline }) => outline.tools);
    return tools.some(({ id, version }) => id === toolId && version === (toolVersion ?? version));
  }
}
