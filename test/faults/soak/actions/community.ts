import { tarball } from '../../../support/packages.js';
import { readInstallable, seeList } from '../observe.js';
import { recordPublish } from '../steps.js';
import type { Person } from '../traffic.js';
import type { Action, Turn } from '../turn.js';
import { MEMBERS, pathOf, SIDE_SUITE, TOOLS, WIKI } from '../world.js';

/** Replaces the notes that were read. Two writes that replace the same notes cannot both succeed. */
async function replaceNotes(turn: Turn, name: string, as: Person) {
  const { ok, body: base } = await turn.get(`${pathOf(name)}/record`, { as });
  if (!ok) return;
  const change = { notes: `Notes ${turn.world.next()}` };
  const body = { annotations: change, basedOn: base.edit };
  const reply = await turn.patch(`${pathOf(name)}/record`, body, { as, may: ['edit-conflict'] });
  if (!reply.ok) return;
  turn.facts.wrote(reply, `${name} notes`, change.notes);
  turn.facts.forGood(`what followed "${base.annotations.notes}" on ${name}`, change.notes);
}

async function changeItem(turn: Turn, name: string, note: string | null) {
  const [path, may] = [`${turn.world.list}/items/lab/${name}`, ['edit-conflict', 'not-found']];
  const reply = await (note ? turn.put(path, { note }, { may }) : turn.delete(path, { may }));
  if (reply.ok) turn.facts.wrote(reply, `list item ${name}`, note);
  seeList(turn, reply, MEMBERS);
}

export const COMMUNITY_ACTIONS: Record<string, Action> = {
  annotate: [
    2,
    async (turn) => {
      const name = turn.pick(TOOLS);
      const [one, other] = turn.shuffled(turn.world.authors) as [Person, Person];
      await turn.atOnce(
        () => replaceNotes(turn, name, one),
        () => replaceNotes(turn, name, other),
        async () => {
          const tester = turn.sometimes();
          const reply = await turn.patch(`${pathOf(name)}/annotations`, { tester });
          if (reply.ok) turn.facts.wrote(reply, `${name} tester ${turn.author.name}`, tester);
        },
      );
      await readInstallable(turn, name);
    },
  ],

  'correct an edit': [
    1,
    async (turn) => {
      await turn.patch(pathOf(WIKI), { subtitle: `Text ${turn.world.next()}` });
      const { ok, body } = await turn.get(`${pathOf(WIKI)}/record`);
      if (!ok) return;
      const [edit, options] = [`/edits/${body.edit}`, { as: turn.world.admin, may: ['edit-conflict', 'edit-hidden'] }];
      await turn.atOnce(
        () => turn.post(`${edit}/undo`, {}, options),
        () => turn.post(`${edit}/revert`, {}, options),
        () => turn.put(`${edit}/patrolled`, undefined, options),
        () => turn.put(`${edit}/hidden`, undefined, options),
      );
      await turn.delete(`${edit}/hidden`, options);
    },
  ],

  'use a term while it is removed': [
    1,
    async (turn) => {
      const [term, as] = [`term${turn.world.next()}`, turn.world.admin];
      if (!(await turn.put(`/vocabularies/audiences/${term}`, { label: term }, { as })).ok) return;
      const may = ['invalid-request', 'edit-conflict'];
      await turn.atOnce(
        () => turn.patch(`${pathOf(WIKI)}/annotations`, { audiences: [term] }, { may }),
        () => turn.delete(`/vocabularies/audiences/${term}`, { as }),
      );
    },
  ],

  'change different parts of a list': [
    3,
    async (turn) => {
      const [one, other] = turn.shuffled(MEMBERS) as [string, string];
      await turn.atOnce(
        () => changeItem(turn, one, `Note ${turn.world.next()}`),
        async () => {
          await changeItem(turn, other, `Note ${turn.world.next()}`);
          if (turn.sometimes()) await changeItem(turn, other, null);
        },
        async () => {
          const [field, value] = [turn.pick(['title', 'description']), `Text ${turn.world.next()}`];
          const { body } = await turn.get(turn.world.list);
          const reply = await turn.patch(
            turn.world.list,
            { [field]: value, basedOn: body.edit },
            { may: ['edit-conflict'] },
          );
          if (reply.ok) turn.facts.wrote(reply, `list ${field}`, value);
        },
      );
      seeList(turn, await turn.get(turn.world.list), MEMBERS);
    },
  ],

  'use a list while it is deleted': [
    1,
    async (turn) => {
      const items = MEMBERS.map((name) => ({ owner: 'lab', name }));
      const { ok, body } = await turn.post('/lists', { title: 'Brief', published: true, items });
      if (!ok) return;
      const [list, may, as] = [`/lists/${body.id}`, ['not-found'], turn.world.admin];
      const suite = { owner: 'lab', name: SIDE_SUITE, version: turn.world.next() };
      await turn.atOnce(
        () => turn.put(`${list}/featured`, undefined, { as, may }),
        () => turn.delete(`${list}/featured`, { as, may }),
        async () => recordPublish(turn, await turn.post(`${list}/suite`, suite, { may })),
        () => turn.delete(list),
      );
    },
  ],

  favour: [
    2,
    async (turn) => {
      const [path, fact] = [`/me/favourites/lab/${TOOLS[0]}`, `favourite of ${turn.author.name}`];
      const added = await turn.put(path);
      if (added.ok) turn.facts.wrote(added, fact, true);
      const removed = turn.sometimes() && (await turn.delete(path));
      if (removed && removed.ok) turn.facts.wrote(removed, fact, false);
      const shown = await turn.get(path);
      if (shown.ok) turn.facts.saw(shown, fact, shown.body.favourite);
    },
  ],

  'replace the guides': [
    1,
    async (turn) => {
      const as = turn.world.admin;
      const load = async () => {
        const title = `Guide ${turn.world.next()}`;
        const form = { archive: tarball({ 'pages/index.md': `# ${title}\n` }) };
        const reply = await turn.put('/guides', undefined, { as, form });
        if (reply.ok) turn.facts.wrote(reply, 'guides', title);
      };
      await turn.atOnce(load, load, async () => {
        const reply = await turn.delete('/guides', { as, may: ['not-found'] });
        if (reply.ok) turn.facts.wrote(reply, 'guides', null);
      });
      const shown = await turn.get('/guides', { may: ['not-found'] });
      if (shown.code !== 'busy') turn.facts.saw(shown, 'guides', shown.body.pages?.[0]?.title);
    },
  ],
};
