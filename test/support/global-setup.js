// One PostgreSQL for the whole run. Each shed that a test starts gets a database of its own in it.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default async function setUp() {
  if (globalThis.tearDownTests) return;
  const folder = mkdtempSync(join(tmpdir(), 'shed-test-'));
  // Under root PostgreSQL runs as another user, who has to pass through.
  chmodSync(folder, 0o711);
  const { EmbeddedPostgres } = await import('../../dist/src/platform/database/embedded-postgres.js');
  const postgres = process.env.TEST_DATABASE_URL ? undefined : await EmbeddedPostgres.start(folder);

  process.env.TEST_DATABASE_URL ??= postgres.url;
  process.env.TEST_FOLDER = folder;
  globalThis.tearDownTests = async () => {
    await postgres?.stop();
    if (postgres) rmSync(postgres.location, { recursive: true, force: true });
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
}
