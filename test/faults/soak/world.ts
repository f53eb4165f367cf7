import type { LogView } from '../../../src/formats/tlog/checkpoint.js';
import type { CiProviders } from '../../support/ci-providers.js';
import type { Gpg } from '../../support/gpg.js';
import type { GitRepository, Host } from '../../support/host.js';
import { Facts } from './facts.js';
import { type Person, Traffic } from './traffic.js';

/** Both groups have every author as an admin, so a hand-over between them takes no author's rights. */
export const GROUPS = ['lab', 'guild'];
/** The tools are edited, shared and withdrawn. */
export const TOOLS = ['sort', 'trim'];
/** The twins are given the same files, which are then quarantined. */
export const TWINS = ['twin_a', 'twin_b', 'twin_c'];
/** The members are never withdrawn, so a refresh can only move them forward. */
export const MEMBERS = ['align', 'call', 'plot'];
/** The extras are added to the suite and taken out again. */
export const EXTRAS = ['extra_a', 'extra_b'];
export const SUITE = 'suite_main';
/** This suite pins what is being discarded, released or quarantined. */
export const SIDE_SUITE = 'suite_side';
/** Reverts and undos rewrite this installable's record, so the model leaves that record out. */
export const WIKI = 'wiki';

export const ANONYMOUS: Person = { name: 'nobody' };
export const PASSWORD = 'correct horse battery';

export interface Named {
  name: string;
  version: string;
}

/** A step of the suite is an acknowledged revision, with the one member that its request asked to change. */
export interface SuiteStep {
  version: string;
  members: Named[];
  changed: string;
}

export const pathOf = (name: string) => `/installables/lab/${name}`;
export const revisionPathOf = ({ name, version }: Named) => `${pathOf(name)}/revisions/${version}`;
export const labelOf = ({ name, version }: Named) => `${name}@${version}`;

/** The world is what the clients share: the instances, the few objects that they contend on, and the model. */
export class World {
  readonly facts = new Facts();
  readonly traffic = new Traffic();
  readonly authors: Person[] = [];
  /** The guests' rights come and go. */
  readonly guests: Person[] = [];
  /** The ids of the installables are kept by name. */
  readonly ids = new Map<string, string>();
  /** Every revision that was acknowledged as public is here, by its label. */
  readonly published = new Map<string, Named>();
  /** The revisions that have the same files share a name for them. */
  readonly filesOf = new Map<string, string>();
  readonly suiteSteps: SuiteStep[] = [];
  readonly feed = { cursor: '', isBeingRead: false, publishes: [] as string[] };
  /** Every view of the transparency log that either instance has signed is here, by its checkpoint. */
  readonly logViews = new Map<string, LogView>();
  lastUploadMs = 0;
  signingKey!: string;
  list!: string;
  source!: { path: string; repository: GitRepository };
  private numbers = 0;

  constructor(
    readonly urls: string[],
    readonly admin: Person,
    readonly outside: {
      host: Host;
      ci: CiProviders;
      gpg: Gpg;
      sql: (text: string, values: unknown[]) => Promise<unknown>;
    },
  ) {}

  /** Returns a number that is higher than any before, for a version or a value that no other write has. */
  next() {
    return `${++this.numbers}`;
  }

  /** Returns a name that stays the same for a while, so that several clients bring the same new thing. */
  current(prefix: string) {
    return `${prefix}${Math.floor(this.numbers / 40)}`;
  }

  revisionsOf(names: string[]) {
    return [...this.published.values()].filter(({ name }) => names.includes(name));
  }

  fault(text: string) {
    this.traffic.faults.push(text);
  }
}
