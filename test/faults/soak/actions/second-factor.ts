import { codeOf } from '../../../support/second-factor.js';
import { signIn } from '../steps.js';
import type { Person } from '../traffic.js';
import type { Action, Turn } from '../turn.js';
import { PASSWORD } from '../world.js';

const PATH = '/me/second-factor';

/** Signs in and turns a factor on. Returns the new session, or nothing if a step was not acknowledged. */
async function turnOn(turn: Turn, name: string) {
  const session = await signIn(turn, name);
  const first = { name, token: session.body?.token };
  const setup = session.ok && (await turn.post(`${PATH}/setup`, {}, { as: first }));
  if (!setup || !setup.ok) return undefined;
  const { ok, body } = await turn.post(
    PATH,
    { secret: setup.body.secret, code: codeOf(setup.body.secret) },
    { as: first },
  );
  return ok ? { as: { name, token: body.session.token } as Person, code: body.recoveryCodes[0] as string } : undefined;
}

export const SECOND_FACTOR_ACTIONS: Record<string, Action> = {
  'take a second factor through its life': [
    0.3,
    async (turn) => {
      const { admin: as, facts } = turn.world;
      const name = `guarded${turn.world.next()}`;
      const [account, group] = [{ name, email: `${name}@example.org`, password: PASSWORD }, `/groups/${name}.lab`];
      const first = (await turn.post('/users', account, { as })).ok && (await turnOn(turn, name));
      if (!first) return;
      const renewed = await turn.post(`${PATH}/recovery-codes`, { code: first.code }, { as: first.as });
      if (!renewed.ok) return;
      const own = { as: { name, token: renewed.body.session.token } };
      if (!(await turn.post('/groups', { name: `${name}.lab` }, own)).ok) return;
      if (!(await turn.put(`${group}/second-factor`, { required: true }, own)).ok) return;
      if (!(await turn.delete(`/users/${name}/second-factor`, { as })).ok) return;
      if (!(await turn.post(`/users/${name}/password`, { password: PASSWORD }, { as })).ok) return;

      const again = await turnOn(turn, name);
      if (!again) return;
      await turn.atOnce(
        () => turn.delete(`${group}/suspensions/${name}`, { as }),
        () => turn.put(`${group}/second-factor`, { required: false }, { as }),
      );
      const off = await turn.post(`${PATH}/off`, { code: again.code }, { as: again.as });
      if (!off.ok) return;
      const last = { name, token: off.body.session.token };
      const left = await turn.post('/auth/logout', {}, { as: last });
      if (left.ok) facts.wrote(left, `${name} signed out`, true);
      const me = await turn.get('/me', { as: last, may: ['invalid-credential'] });
      facts.saw(me, `${name} signed out`, !me.ok);
    },
  ],
};
