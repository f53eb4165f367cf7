import { ACCOUNT_ACTIONS } from './actions/accounts.js';
import { SECOND_FACTOR_ACTIONS } from './actions/second-factor.js';
import { AUTOMATION_ACTIONS } from './actions/automation.js';
import { COMMUNITY_ACTIONS } from './actions/community.js';
import { INSTALLABLE_ACTIONS } from './actions/installables.js';
import { QUOTA_ACTIONS } from './actions/quotas.js';
import { READ_ACTIONS } from './actions/reads.js';
import { REVISION_ACTIONS } from './actions/revisions.js';
import { SUITE_ACTIONS } from './actions/suites.js';
import { TRUST_ACTIONS } from './actions/trusts.js';
import { type Action, Turn } from './turn.js';
import type { World } from './world.js';

export const CLIENTS = 6;

const ACTIONS = Object.entries({
  ...REVISION_ACTIONS,
  ...SUITE_ACTIONS,
  ...INSTALLABLE_ACTIONS,
  ...ACCOUNT_ACTIONS,
  ...SECOND_FACTOR_ACTIONS,
  ...TRUST_ACTIONS,
  ...COMMUNITY_ACTIONS,
  ...AUTOMATION_ACTIONS,
  ...QUOTA_ACTIONS,
  ...READ_ACTIONS,
});

/** Plays each action once and alone, so that every route succeeds at least once, whatever the races bring later. */
export async function rehearse(world: World) {
  for (const [name, [, play]] of ACTIONS) await play(new Turn(world, name, true));
}

/** The seed decides the order of the actions, which come from a deck that is shuffled again whenever it runs out. */
function* deal(world: World, seed: number): Generator<[Action[1], Turn], never> {
  const deck = ACTIONS.flatMap(([, [weight, play]]) => Array.from({ length: weight }, () => play));
  for (let round = 0; ; round++) {
    const shuffled = new Turn(world, `${seed} ${round}`).shuffled(deck);
    for (const [place, play] of shuffled.entries()) yield [play, new Turn(world, `${seed} ${round} ${place}`)];
  }
}

/** Lets the clients play until they have sent that many requests. `between` hears the share that is done. */
export async function contend(world: World, seed: number, requests: number, between: (share: number) => Promise<void>) {
  const [turns, before] = [deal(world, seed), world.traffic.sent];
  const share = () => (world.traffic.sent - before) / requests;
  const client = async () => {
    while (share() < 1) {
      const [play, turn] = turns.next().value;
      await play(turn);
      await between(share());
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}
