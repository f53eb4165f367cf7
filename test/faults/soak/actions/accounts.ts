import { readGroup } from '../observe.js';
import { setMember, signIn, upload } from '../steps.js';
import type { Person } from '../traffic.js';
import type { Action, Turn } from '../turn.js';
import { GROUPS, PASSWORD, TOOLS } from '../world.js';

const NO_RIGHTS = ['forbidden', 'account-disabled', 'invalid-credential'];

async function changeStanding(turn: Turn, { name }: Person, field: 'disabled' | 'moderator', value: boolean) {
  const reply = await turn.patch(`/users/${name}`, { [field]: value }, { as: turn.world.admin });
  if (!reply.ok) return;
  turn.facts.wrote(reply, `${name} ${field}`, value);
  for (const shown of ['disabled', 'moderator']) turn.facts.saw(reply, `${name} ${shown}`, reply.body[shown]);
}

async function publishAsGuest(turn: Turn, guest: Person) {
  const reply = await upload(turn, turn.pick(TOOLS), { as: guest, may: NO_RIGHTS });
  if (reply.ok) turn.facts.saw(reply, `${guest.name} disabled`, false);
}

export const ACCOUNT_ACTIONS: Record<string, Action> = {
  'change members': [
    3,
    async (turn) => {
      const group = turn.pick(GROUPS);
      const changing = (guest: Person) => async () => {
        await setMember(turn, group, guest.name, turn.pick(['member', 'admin']));
        if (turn.sometimes(0.3)) await setMember(turn, group, guest.name, null);
      };
      await turn.atOnce(...turn.world.guests.map(changing));
      await readGroup(turn, group);
    },
  ],

  'edit a group': [
    1,
    async (turn) => {
      const group = turn.pick(GROUPS);
      const editing = (field: string) => async () => {
        const value = `https://example.org/${turn.world.next()}`;
        const reply = await turn.patch(`/groups/${group}`, { [field]: value });
        if (reply.ok) turn.facts.wrote(reply, `${group} ${field}`, value);
      };
      await turn.atOnce(editing('description'), editing('website'));
      await readGroup(turn, group);
    },
  ],

  'publish while rights are taken away': [
    2,
    async (turn) => {
      const guest = turn.pick(turn.world.guests);
      await setMember(turn, 'lab', guest.name, 'member');
      await turn.atOnce(
        () => publishAsGuest(turn, guest),
        turn.amid(() => setMember(turn, 'lab', guest.name, null)),
        turn.amid(() => changeStanding(turn, guest, 'disabled', true)),
        () => changeStanding(turn, guest, 'moderator', turn.sometimes()),
      );
      await publishAsGuest(turn, guest);
      await changeStanding(turn, guest, 'disabled', false);
    },
  ],

  'both admins leave a group': [
    1,
    async (turn) => {
      const name = `team${turn.world.next()}`;
      const other = turn.pick(turn.world.authors.filter((author) => author !== turn.author));
      if (!(await turn.post('/groups', { name })).ok) return;
      if (!(await turn.put(`/groups/${name}/members/${other.name}`, { role: 'admin' })).ok) return;
      const leaving = (as: Person) => async () => {
        const reply = await turn.delete(`/groups/${name}/members/${as.name}`, { as, may: ['last-admin'] });
        if (reply.ok) turn.facts.forGood(`the one who left ${name}`, as.name);
      };
      await turn.atOnce(leaving(turn.author), leaving(other));
    },
  ],

  'make an account, and change it': [
    1,
    async (turn) => {
      const { admin, facts } = turn.world;
      const [name, password] = [`user${turn.world.next()}`, `another ${PASSWORD}`];
      const [account, as] = [{ email: `${name}@example.org`, password: PASSWORD }, admin];
      const created = await turn.post('/users', { name, ...account }, { as });
      const json = { ...account, username: `${name}x`, email: `x${account.email}` };
      await turn.request('post', '/api/users', { json, as });
      if (!created.ok) return;
      await turn.patch(`/users/${name}/settings`, { requireVersionBump: true }, { as });
      await turn.patch(`/users/${name}/mailbox`, { muted: ['token-expiry'] }, { as });
      const email = `new.${account.email}`;
      await turn.atOnce(
        () => signIn(turn, name, PASSWORD, ['wrong-password']),
        async () => {
          const reply = await turn.put(`/users/${name}/email`, { email }, { as });
          if (reply.ok) facts.wrote(reply, `${name} has the new address`, true);
        },
        async () => {
          if (!(await turn.put(`/users/${name}/password`, { password }, { as })).ok) return;
          const { ok, body } = await signIn(turn, name, password);
          const me = ok && (await turn.get('/me', { as: { name, token: body.token } }));
          if (me && me.ok) facts.saw(me, `${name} has the new address`, me.body.email === email);
        },
      );
    },
  ],

  'use a token while it is revoked': [
    1,
    async (turn) => {
      for (const target of ['current', 'id']) {
        const { ok, body } = await turn.post('/tokens', { name: `Token ${turn.world.next()}` });
        if (!ok) return;
        const [as, may] = [{ name: turn.author.name, token: body.token }, ['invalid-credential']];
        const revoke = async () => {
          const reply = await (target === 'id'
            ? turn.delete(`/tokens/${body.id}`)
            : turn.delete('/tokens/current', { as }));
          if (reply.ok) turn.facts.wrote(reply, `token ${body.id} revoked`, true);
        };
        await turn.atOnce(() => upload(turn, turn.pick(TOOLS), { as, may }), turn.amid(revoke));
        const after = await turn.get('/me', { as, may });
        turn.facts.saw(after, `token ${body.id} revoked`, !after.ok);
      }
    },
  ],

  'add a key again while it is revoked': [
    1,
    async (turn) => {
      const { gpg } = turn.world.outside;
      const fingerprint = gpg.generate();
      const key = { armoredKey: gpg.export(fingerprint) };
      for (const keys of [`/users/${turn.author.name}/keys`, '/groups/guild/keys']) {
        if (!(await turn.post(keys, key)).ok) return;
        const fact = `${keys}/${fingerprint} revoked`;
        await turn.atOnce(
          async () => {
            const reply = await turn.delete(`${keys}/${fingerprint}`);
            if (reply.ok) turn.facts.wrote(reply, fact, true);
          },
          () => turn.post(keys, key),
        );
        const after = await turn.post(keys, key);
        if (after.ok) turn.facts.saw(after, fact, after.body.status === 'revoked');
      }
    },
  ],
};
