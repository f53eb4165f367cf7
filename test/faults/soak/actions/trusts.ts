import type { Action } from '../turn.js';

export const TRUST_ACTIONS: Record<string, Action> = {
  'trust a workflow, and remove it while its job trades': [
    1,
    async (turn) => {
      const { outside, admin } = turn.world;
      const repository = `lab/tools${turn.world.next()}`;
      const trust = await turn.post('/owners/lab/trusts', { provider: 'gitlab', repository });
      if (!trust.ok) return;
      const { url } = (await turn.get('/about')).body;
      const identityToken = await outside.ci.identity('gitlab', url, { repository });
      let traded = 0;
      const trade = async () => {
        const { ok, body } = await turn.post(
          '/job-tokens',
          { identityToken },
          { may: ['identity-used', 'not-trusted'] },
        );
        if (!ok) return;
        if (++traded > 1) turn.world.traffic.faults.push(`Replayed: the identity token of ${repository}`);
        await turn.post('/job-tokens/renewals', { renewalToken: body.renewalToken }, { may: ['job-token-ended'] });
      };
      await turn.atOnce(
        trade,
        trade,
        turn.amid(() => turn.delete(`/owners/lab/trusts/${trust.body.id}`)),
      );
      // No other action publishes for this group.
      await turn.post('/groups', { name: 'strict' }, { as: admin, may: ['name-taken'] });
      await turn.patch('/owners/strict/trust-settings', { trustedOnly: turn.sometimes() }, { as: admin });
    },
  ],
};
