import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { suiteArchive, toolArchive } from '../data/packages.js';
import { formWith, json } from '../support/http.js';

export const ACCOUNT = { name: 'bench', email: 'bench@example.org', password: randomBytes(12).toString('hex') };

/** The Tool Shed's API, which both sheds speak, so both get the very same requests. */
export class ToolShedApi {
  constructor(url, key, categoryId) {
    Object.assign(this, { url, categoryId, headers: { 'X-API-Key': key } });
  }

  async create({ name, synopsis, description }, type = 'unrestricted') {
    const body = { name, synopsis, description, type, 'category_ids[]': this.categoryId };
    return (await json(`${this.url}/api/repositories`, { body, headers: this.headers })).id;
  }

  async upload(id, archive) {
    const url = `${this.url}/api/repositories/${id}/changeset_revision?commit_message=Update`;
    await json(url, { body: formWith('file', archive), headers: this.headers });
  }

  /** Every revision of a repository, which must have `count` that Galaxy can install. */
  async revisionsOf(name, count) {
    const query = new URLSearchParams({ owner: ACCOUNT.name, name });
    const changesets = await json(`${this.url}/api/repositories/get_ordered_installable_revisions?${query}`);
    assert.equal(changesets.length, count, `${name} has ${changesets.length} installable revisions, not ${count}.`);
    return changesets.map((changeset) => ({ owner: ACCOUNT.name, name, changeset }));
  }

  async publishTool(tool) {
    const id = await this.create(tool);
    for (let number = 0; number < tool.revisions; number++) await this.upload(id, toolArchive(tool, number));
    return this.revisionsOf(tool.name, tool.revisions);
  }

  async publishSuite(name, members) {
    for (const member of members) await this.publishTool(member);
    const id = await this.create({ name, synopsis: 'A suite', description: '' }, 'repository_suite_definition');
    await this.upload(id, suiteArchive(ACCOUNT.name, members));
    return (await this.revisionsOf(name, 1))[0];
  }
}
