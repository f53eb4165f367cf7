/** What the tabs of an installable's page share. */
import { computed, type ComputedRef, inject, type InjectionKey } from 'vue';
import { allOf, api, at, bodyOf } from '../../api/client';
import type {
  InstallableDetail,
  InstallableRef,
  Revision,
  RevisionFile,
  RevisionRef,
  RevisionSummary,
  Tool,
} from '../../api/types';

export interface Shown {
  installable: InstallableDetail;
  revisions: RevisionSummary[];
  /** Missing while nothing is published. */
  revision?: Revision;
  /** Both are empty for a quarantined revision. */
  files: RevisionFile[];
  tools: Tool[];
}

interface Context {
  shown: ComputedRef<Shown>;
  reload: () => Promise<void>;
  /** The path of a tab, for the version that the address names. */
  tabPath: (tab: string) => string;
}

export const CONTEXT: InjectionKey<Context> = Symbol('installable');

export function useInstallable(): Context & { [Part in keyof Shown]-?: ComputedRef<Shown[Part]> } {
  const context = inject(CONTEXT) as Context;
  const part = <Part extends keyof Shown>(name: Part): ComputedRef<Shown[Part]> =>
    computed(() => context.shown.value[name]);
  return {
    ...context,
    installable: part('installable'),
    revisions: part('revisions'),
    revision: part('revision'),
    files: part('files'),
    tools: part('tools'),
  };
}

export function listRevisions({ owner, name }: InstallableRef): Promise<RevisionSummary[]> {
  return allOf((query) =>
    api.GET('/installables/{owner}/{name}/revisions', { params: { path: { owner, name }, query } }),
  );
}

export async function loadShown({ version: selector, ...name }: RevisionRef): Promise<Shown> {
  const [installable, revisions] = await Promise.all([
    bodyOf(api.GET('/installables/{owner}/{name}', at(name))),
    listRevisions(name),
  ]);
  // With everything private or withdrawn there is no latest, but still something to show.
  const version = selector === 'latest' ? (installable.latest ?? revisions[0]?.version) : selector;
  const bare = { installable, revisions, files: [], tools: [] };
  if (version === undefined) return bare;

  const revision = await bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}', at({ ...name, version })));
  if (revision.quarantined) return { ...bare, revision };
  const path = { ...name, version: revision.version };
  const [files, tools] = await Promise.all([
    allOf((query) => api.GET('/installables/{owner}/{name}/revisions/{version}/files', { params: { path, query } })),
    allOf((query) => api.GET('/installables/{owner}/{name}/revisions/{version}/tools', { params: { path, query } })),
  ]);
  return { installable, revisions, revision, files, tools };
}
