import { dependencies, tarball, tool } from '../../../support/packages.js';
import { readArchive, readInstallable, readRevision, seeRevision } from '../observe.js';
import { approve, create, discard, recordPublish, recordRevision, release, upload } from '../steps.js';
import type { Action, Turn } from '../turn.js';
import { labelOf, MEMBERS, type Named, pathOf, revisionPathOf, SIDE_SUITE, TOOLS, TWINS } from '../world.js';

/** Sets one of a revision's marks, or with null clears it. */
async function mark(turn: Turn, revision: Named, part: 'yank' | 'replacement', body: object | null, value?: string) {
  const path = `${revisionPathOf(revision)}/${part}`;
  const reply = await (body ? turn.put(path, body, { may: ['cycle'] }) : turn.delete(path));
  if (reply.ok) turn.facts.wrote(reply, `${labelOf(revision)} ${part}`, value);
  seeRevision(turn, reply);
}

async function quarantine(turn: Turn, revision: Named, reason: string | null) {
  const [path, as] = [`${revisionPathOf(revision)}/quarantine`, turn.world.admin];
  const reply = await (reason ? turn.put(path, { reason }, { as }) : turn.delete(path, { as }));
  if (reply.ok) turn.facts.wrote(reply, `${turn.world.filesOf.get(labelOf(revision))} quarantine`, reason);
  seeRevision(turn, reply);
}

async function pinInSideSuite(turn: Turn, { name, version }: Named, isPublic: boolean, may: string[]) {
  const body = { version: turn.world.next(), public: isPublic, members: [{ owner: 'lab', name, version }] };
  return recordPublish(turn, await turn.post(`${pathOf(SIDE_SUITE)}/suite-revisions`, body, { may }));
}

export const REVISION_ACTIONS: Record<string, Action> = {
  publish: [4, (turn) => upload(turn, turn.pick(TOOLS))],

  'publish with a dependency': [
    2,
    (turn) => {
      const [name, version] = [turn.pick(TOOLS), turn.world.next()];
      return upload(turn, name, { version, files: tool(name, version, dependencies(`lab/${turn.pick(MEMBERS)}`)) });
    },
  ],

  'publish as Planemo does': [
    2,
    async (turn) => {
      const revision = { name: turn.pick(TOOLS), version: turn.world.next() };
      const path = `/api/repositories/${turn.world.ids.get(revision.name)}/changeset_revision`;
      const reply = await turn.request('post', path, {
        form: { file: tarball(tool(revision.name, revision.version)) },
      });
      if (reply.ok) recordRevision(turn, reply, revision, true);
      await readRevision(turn, revision);
    },
  ],

  'race for one version': [
    1,
    (turn) => {
      const [name, version] = [turn.pick(TOOLS), turn.world.next()];
      const sending = (note: string) => () =>
        upload(turn, name, { version, files: tool(name, version, { note }), may: ['version-exists'] });
      return turn.atOnce(sending('One'), sending('One'), sending('Another'));
    },
  ],

  yank: [
    4,
    async (turn) => {
      const [revision, reason] = [turn.recent(turn.world.revisionsOf(TOOLS)), `Bug ${turn.world.next()}`];
      await mark(turn, revision, 'yank', { reason }, reason);
      if (turn.sometimes()) await mark(turn, revision, 'yank', null);
    },
  ],

  'replace two revisions with each other': [
    2,
    async (turn) => {
      const [one, other] = TOOLS.map((name) => turn.recent(turn.world.revisionsOf([name]))) as [Named, Named];
      const replacing = (old: Named, by: Named) => () =>
        mark(turn, old, 'replacement', { owner: 'lab', ...by }, labelOf(by));
      await turn.atOnce(replacing(one, other), replacing(other, one));
      await turn.get(`${revisionPathOf(one)}/upgrade-path`);
      if (turn.sometimes()) await mark(turn, one, 'replacement', null);
    },
  ],

  sign: [
    1,
    async (turn) => {
      const revision = turn.recent(turn.world.revisionsOf(MEMBERS));
      const archive = await readArchive(turn, revision);
      if (!archive.ok) return;
      const form = { signature: turn.world.outside.gpg.sign(turn.world.signingKey, archive.bytes) };
      const reply = await turn.post(`${revisionPathOf(revision)}/signatures`, undefined, { form });
      if (reply.ok) turn.facts.wrote(reply, `${labelOf(revision)} signed`, true);
      await readRevision(turn, revision);
    },
  ],

  'quarantine files while they are published': [
    4,
    async (turn) => {
      const files = turn.world.current('files');
      const publishing = (name: string, isPublic = true) => {
        const version = turn.world.next();
        turn.world.filesOf.set(labelOf({ name, version }), files);
        return upload(turn, name, {
          version,
          files: tool(files, '1'),
          form: { public: isPublic },
          may: ['quarantined'],
        });
      };
      const [first, second] = turn.shuffled(TWINS) as [string, string];
      const { ok, body: twin } = await publishing(first, turn.sometimes(0.7));
      if (!ok) return;
      const meanwhile = () => [
        () => publishing(first),
        () => publishing(turn.pick([first, second])),
        turn.pick([
          () => release(turn, twin, ['quarantined', 'already-public']),
          () => pinInSideSuite(turn, twin, true, ['quarantined', 'private-pin']),
        ]),
      ];
      await turn.atOnce(
        ...meanwhile(),
        turn.amid(() => quarantine(turn, twin, `Malware ${turn.world.next()}`)),
      );
      const sameFiles = turn.world.revisionsOf(TWINS).slice(-2);
      for (const revision of sameFiles) await readRevision(turn, revision);
      await turn.atOnce(
        turn.amid(() => quarantine(turn, twin, null)),
        ...meanwhile(),
      );
    },
  ],

  'discard, release and pin a private revision': [
    3,
    async (turn) => {
      const { ok, body: revision } = await upload(turn, turn.pick(TOOLS), { form: { public: false } });
      if (!ok) return;
      let suite: Named | undefined;
      await turn.atOnce(
        async () => {
          const reply = await pinInSideSuite(turn, revision, false, ['missing-dependency']);
          if (reply.ok) suite = reply.body;
        },
        turn.amid(() => release(turn, revision, ['not-found'])),
        turn.amid(() => discard(turn, revision, ['already-public', 'revision-pinned'])),
      );
      const { code } = await readRevision(turn, revision);
      if (!suite) return;
      if (code === 'not-found') turn.world.fault(`Lost: ${labelOf(revision)} is gone, and ${labelOf(suite)} pins it`);
      await (turn.sometimes() ? release(turn, suite, ['private-pin']) : discard(turn, suite, []));
    },
  ],

  'publish the files that are being discarded': [
    2,
    async (turn) => {
      const files = tool('draft', turn.world.next());
      const { ok, body: draft } = await upload(turn, turn.pick(TOOLS), { files, form: { public: false } });
      if (!ok) return;
      await turn.atOnce(
        turn.amid(() => discard(turn, draft, [])),
        () => upload(turn, turn.pick(TOOLS), { files }),
      );
      await readRevision(turn, draft);
    },
  ],

  'review a new installable': [
    1,
    async (turn) => {
      const { facts, world } = turn;
      const name = `new${world.next()}`;
      const creating = () => create(turn, name, ['name-taken']);
      await turn.atOnce(creating, creating);
      if (!world.ids.has(name)) return;
      let rejectedUntil = 0;
      const marking = (verb: string, review: string, body?: object) => async () => {
        const options = { as: body ? world.admin : turn.author, may: ['not-under-review'] };
        const reply = await turn.post(`/reviews/lab/${name}/${verb}`, body, options);
        if (reply.ok) facts.wrote(reply, `${name} review`, review);
        if (reply.ok && verb === 'reject') rejectedUntil = reply.end;
      };
      const uploads = [await upload(turn, name)];
      let approval;
      await turn.atOnce(
        marking('reject', 'rejected', { reason: 'No tests' }),
        marking('resubmit', 'pending'),
        async () => uploads.push(await upload(turn, name)),
        turn.amid(async () => (approval = await approve(turn, name))),
      );
      if (!approval.ok) return;
      // An upload that no rejection covers is public once both are acknowledged. Another is as the replies said.
      const released = approval.body.released.map(({ version }) => version);
      for (const { body, start, end } of uploads.filter(({ ok }) => ok)) {
        const both = Math.max(approval.end, end) + 0.5;
        const isPublic = start > rejectedUntil || body.public || released.includes(body.version);
        recordRevision(turn, { start: both, end: both }, body, isPublic);
        await readRevision(turn, body);
      }
      await readInstallable(turn, name);
    },
  ],
};
