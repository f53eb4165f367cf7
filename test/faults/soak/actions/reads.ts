import { sha256Of } from '../../../../src/formats/files.js';
import { followFeed, readArchive, readInstallable, readRevision } from '../observe.js';
import type { Action, Turn } from '../turn.js';
import { ANONYMOUS, labelOf, MEMBERS, pathOf, revisionPathOf, SUITE, TOOLS } from '../world.js';

const anyRevision = (turn: Turn) => turn.recent([...turn.world.published.values()]);
/** No quarantine reaches these revisions, so every protocol must give them out. */
const cleanRevision = (turn: Turn) => turn.recent(turn.world.revisionsOf([...TOOLS, ...MEMBERS, SUITE]));
const anonymously = (turn: Turn, path: string) => turn.request('get', path, { as: ANONYMOUS });

export const READ_ACTIONS: Record<string, Action> = {
  'read a revision': [30, (turn) => readRevision(turn, anyRevision(turn))],
  'read an installable': [15, (turn) => readInstallable(turn, turn.pick([...TOOLS, ...MEMBERS]))],
  'download an archive': [20, (turn) => readArchive(turn, anyRevision(turn), ANONYMOUS)],
  'follow the change feed': [8, followFeed],

  'prove the newest revision': [
    15,
    async (turn) => {
      const label = labelOf([...turn.world.published.values()].at(-1)!);
      const [found, { ok, body: view }] = [await turn.get(`/log/find?pin=lab/${label}`), await turn.get('/log')];
      if (!found.ok || !ok) return;
      const [entry] = found.body.items;
      if (!entry || entry.index >= view.size)
        turn.world.fault(`Lost: ${label} was acknowledged, and is not in the log`);
      turn.facts.forGood(`${label} entry`, entry);
      turn.world.logViews.set(view.checkpoint, view);
    },
  ],

  'plan an install': [
    8,
    async (turn) => {
      const revision = cleanRevision(turn);
      const { ok, body } = await anonymously(turn, `/api/v1${revisionPathOf(revision)}/install-plan`);
      if (!ok) return;
      turn.facts.forGood(`${labelOf(revision)} plan`, body.revisions.map(labelOf));
      for (const each of body.revisions) turn.facts.forGood(`${labelOf(each)} sha256`, each.sha256);
    },
  ],

  'install as Galaxy does': [
    8,
    async (turn) => {
      const revision = cleanRevision(turn);
      const { ok, body } = await readRevision(turn, revision);
      if (!ok) return;
      const [{ name, changeset }, label] = [body, labelOf(revision)];
      const query = `owner=lab&name=${name}&changeset_revision=${changeset}`;
      const info = await anonymously(turn, `/api/repositories/get_repository_revision_install_info?${query}`);
      if (info.ok) turn.facts.forGood(`${label} changeset`, info.body[2][name]?.[2]);
      const lookup = await anonymously(turn, `/repos/lab/${name}?cmd=lookup&key=${changeset}`);
      if (!lookup.ok) return;
      const node = String(lookup.bytes).slice(2).trim();
      turn.facts.forGood(`${label} changeset`, node.slice(0, changeset.length));
      const bundle = await anonymously(turn, `/repos/lab/${name}?cmd=getbundle&heads=${node}`);
      if (bundle.ok) turn.facts.forGood(`${label} bundle`, sha256Of(bundle.bytes));
    },
  ],

  browse: [
    25,
    (turn) => {
      const name = turn.pick([...TOOLS, ...MEMBERS, SUITE]);
      const paths = [
        '/health',
        `/api/v1/installables?q=${name}`,
        `/api/v1${pathOf(name)}/revisions`,
        `/api/v1${pathOf(name)}/dependents`,
        `/api/v1${revisionPathOf(cleanRevision(turn))}/sbom`,
        '/api/v1/edits',
        `/api/v1${turn.world.list}`,
        `/api/repositories?owner=lab&name=${name}`,
        `/api/repositories/get_ordered_installable_revisions?owner=lab&name=${name}`,
        `/api/repositories/${turn.world.ids.get(name)}/metadata`,
        `/repos/lab/${name}?cmd=heads`,
        `/v2/lab/${name}/tags/list`,
      ];
      return anonymously(turn, turn.pick(paths));
    },
  ],

  'ask with a POST': [
    1,
    async (turn) => {
      const revision = { owner: 'lab', ...turn.recent(turn.world.revisionsOf(MEMBERS)) };
      await turn.post('/locks/resolve', { wanted: [revision] });
      await turn.post('/locks/check', { pins: [`lab/${labelOf(revision)}`] });
      await turn.post('/environments', { revisions: [revision] });
      await turn.request('put', '/api/tools/build_search_index', { as: turn.world.admin });
    },
  ],
};
