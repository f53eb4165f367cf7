import { tarball, tool } from '../../../support/packages.js';
import { readGrants, readInstallable, seeInstallable, TEXT_FIELDS } from '../observe.js';
import type { Reply } from '../traffic.js';
import type { Action, Turn } from '../turn.js';
import { GROUPS, pathOf, TOOLS } from '../world.js';

const repositoryOf = (turn: Turn, name: string) => `/api/repositories/${turn.world.ids.get(name)}`;

function record(turn: Turn, reply: Reply, name: string, values: object) {
  if (!reply.ok) return;
  for (const [field, value] of Object.entries(values)) turn.facts.wrote(reply, `${name} ${field}`, value);
}

async function edit(turn: Turn, name: string, change: object, values = change) {
  const reply = await turn.patch(pathOf(name), change);
  record(turn, reply, name, values);
  seeInstallable(turn, reply);
}

export const INSTALLABLE_ACTIONS: Record<string, Action> = {
  'edit different fields': [
    4,
    async (turn) => {
      const name = turn.pick(TOOLS);
      const fields = turn.shuffled(TEXT_FIELDS).slice(0, 2);
      await turn.atOnce(
        ...fields.map((field) => () => edit(turn, name, { [field]: `Text ${turn.world.next()}` })),
        async () => {
          const json = { [turn.pick(['synopsis', 'description'])]: `Text ${turn.world.next()}` };
          record(turn, await turn.request('put', repositoryOf(turn, name), { json }), name, json);
        },
      );
      await readInstallable(turn, name);
    },
  ],

  'use new tags in opposite orders': [
    1,
    (turn) => {
      const tags = ['a', 'b', 'c'].map((letter) => `${letter}${turn.world.next()}`);
      const [as, may] = [turn.world.admin, ['name-taken']];
      return turn.atOnce(
        () => turn.post('/tags', { name: tags[0] }, { may }),
        () => turn.request('post', '/api/categories', { json: { name: tags[1] }, as, may }),
        ...TOOLS.map(
          (name, index) => () => edit(turn, name, { tags: index ? tags.toReversed() : tags }, { tags: tags.join() }),
        ),
      );
    },
  ],

  'deprecate two tools in favour of each other': [
    1,
    async (turn) => {
      const [one, other] = turn.shuffled(TOOLS) as [string, string];
      const deprecating = (name: string, successor: string) => async () => {
        const body = { reason: 'Old', successor: { owner: 'lab', name: successor } };
        const reply = await turn.put(`${pathOf(name)}/deprecation`, body, { may: ['cycle'] });
        record(turn, reply, name, { deprecated: true });
        seeInstallable(turn, reply);
      };
      await turn.atOnce(deprecating(one, other), deprecating(other, one));
      record(turn, await turn.delete(`${pathOf(one)}/deprecation`), one, { deprecated: false });
      await readInstallable(turn, one);
    },
  ],

  'deprecate through the Tool Shed API': [
    1,
    async (turn) => {
      const name = turn.pick(TOOLS);
      for (const method of ['put', 'delete'] as const) {
        const reply = await turn.request(method, `${repositoryOf(turn, name)}/deprecated`);
        record(turn, reply, name, { deprecated: method === 'put' });
      }
      await readInstallable(turn, name);
    },
  ],

  'create with a first revision, while it is retyped and deleted': [
    1,
    async (turn) => {
      const number = turn.world.next();
      const [name, suite] = [`brief${number}`, `suite_brief${number}`];
      const installable = JSON.stringify({ type: 'tool', synopsis: 'Brief' });
      const form = { installable, public: false, archive: tarball(tool(name, '1')) };
      const members = [{ owner: 'lab', name: turn.pick(TOOLS) }];
      const [as, may] = [turn.world.admin, ['not-found', 'type-changed']];
      const upload = () => turn.post(`/uploads?owner=lab&name=${name}`, undefined, { form, may });
      const remove = (each: string) => turn.delete(`${pathOf(each)}?discardRevisions=true`, { as, may });
      await upload();
      await turn.atOnce(
        upload,
        () => turn.put(`${pathOf(name)}/type`, { type: 'workflow', discardRevisions: true }, { may }),
        () => remove(name),
      );
      const fields = { owner: 'lab', name: suite, synopsis: 'Brief', public: false, members };
      await turn.post('/suites', fields, { may: ['missing-dependency', 'quarantined'] });
      for (const each of [name, suite]) await remove(each);
    },
  ],

  grant: [
    3,
    async (turn) => {
      const [name, guest] = [turn.pick(TOOLS), turn.pick(turn.world.guests).name];
      const [path, role] = [`${pathOf(name)}/grants/${guest}`, turn.pick(['maintainer', 'admin'])];
      const values = (held?: string) => ({ [`grant to ${guest}`]: !!held, [`admin ${guest}`]: held === 'admin' });
      record(turn, await turn.put(path, { role }), name, values(role));
      if (turn.sometimes(0.3)) record(turn, await turn.delete(path, { may: ['not-found'] }), name, values());
      await readGrants(turn, name);
    },
  ],

  'share through the Tool Shed API': [
    2,
    async (turn) => {
      const [name, guest] = [turn.pick(TOOLS), turn.pick(turn.world.guests).name];
      const [granted, admin] = [`grant to ${guest}`, `admin ${guest}`];
      const send = (method: 'post' | 'delete', role: string) =>
        turn.request(method, `${repositoryOf(turn, name)}/${role}/${guest}`, { may: ['not-found'] });
      // A removal takes only the role that it names, so it may find nothing to take.
      const remove = async (role: string) => {
        const reply = await send('delete', role);
        if (reply.ok) turn.facts.mayHaveWritten(reply, `${name} ${granted}`, false);
        if (role === 'admins') record(turn, reply, name, { [admin]: false });
      };
      // Adding a maintainer leaves an admin an admin, whichever of the two comes first.
      await turn.atOnce(
        async () => record(turn, await send('post', 'allow_push'), name, { [granted]: true }),
        async () => record(turn, await send('post', 'admins'), name, { [granted]: true, [admin]: true }),
      );
      await readGrants(turn, name);
      await remove('admins');
      if (!turn.sometimes()) return;
      record(turn, await send('post', 'allow_push'), name, { [granted]: true });
      await remove('allow_push');
    },
  ],

  'hand over': [
    1,
    async (turn) => {
      const [name, controller] = [turn.pick(TOOLS), turn.pick(GROUPS)];
      const reply = await turn.put(`${pathOf(name)}/controller`, { controller });
      record(turn, reply, name, { controller });
      // The grants end only if the controller was another.
      for (const guest of reply.ok ? turn.world.guests : []) {
        for (const fact of ['grant to', 'admin'])
          turn.facts.mayHaveWritten(reply, `${name} ${fact} ${guest.name}`, false);
      }
      seeInstallable(turn, reply);
    },
  ],

  'hand over an imported owner': [
    1,
    async (turn) => {
      const { admin, outside } = turn.world;
      const name = `imported${turn.world.next()}`;
      if (!(await turn.request('post', '/api/repositories', { json: { name, synopsis: 'Old' }, as: admin })).ok) return;
      // Only an import makes an installable read-only, and it would need a third shed.
      await outside.sql('UPDATE installables SET read_only = true WHERE name = $1', [name]);
      const reply = await turn.put(
        '/owners/admin/controller',
        { controller: 'lab' },
        { as: admin, may: ['not-found'] },
      );
      if (!reply.ok) return;
      const after = await turn.get(`/installables/admin/${name}`, { as: admin });
      if (after.body.readOnly) turn.world.fault(`Lost: admin/${name} is read-only after its hand-over`);
    },
  ],
};
