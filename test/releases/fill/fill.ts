import type { Gpg } from '../../support/gpg.js';
import type { Host } from '../../support/host.js';
import type { OAuthProviders } from '../../support/oauth-providers.js';
import { type Build, Deployment } from '../support/deployment.js';
import { fillAccounts } from './accounts.js';
import { fillAutomation, fillImports } from './automation.js';
import { fillCatalogue, fillReviews } from './catalogue.js';
import { fillPackages } from './packages.js';

export type Filled = Awaited<ReturnType<typeof fill>>;

/** A stopped shed on the embedded database, in which a release has stored every kind of data. */
export async function fill(release: Build, gpg: Gpg, host: Host, providers: OAuthProviders) {
  const shed = new Deployment({ ...providers.settings, SHED_FETCH_ALLOW: '127.0.0.1' });
  await shed.start(release, { SHED_RUN_JOBS: 'true' });
  const accounts = await fillAccounts(shed, release, gpg, providers);
  await fillPackages(shed, release, accounts, gpg);
  await fillCatalogue(shed, release, accounts);
  const automation = await fillAutomation(release, accounts, host);
  await fillImports(shed, release);

  await shed.start(release, { SHED_REQUIRE_REVIEW: 'true' });
  await fillReviews(shed, accounts);
  // Jobs are off now, so this delivery is left for a later release to make.
  const waitingDelivery = (await accounts.author.post(`/webhooks/${automation.webhook.id}/ping`).expect(202)).body;
  await shed.stop();
  return { shed, ...accounts, ...automation, waitingDelivery };
}
