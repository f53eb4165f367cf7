import { rmSync } from 'node:fs';
import { EmbeddedPostgres } from '../dist/src/platform/database/embedded-postgres.js';
import { typicalTool } from './data/catalogue.js';
import { connected, copyOfDataSet, copyOfReleasedSet, listRevisions, newDatabase } from './data/data-sets.js';
import { startGalaxy } from './servers/galaxy.js';
import { Mercurial } from './servers/mercurial.js';
import { pythonEnvironment } from './servers/python.js';
import { Shed, WITHOUT_LOG } from './servers/shed.js';
import { ToolShedApi } from './servers/tool-shed-api.js';
import { fillToolShed, startToolShed } from './servers/tool-shed.js';
import { startVerdaccio } from './servers/verdaccio.js';
import { Load } from './support/load.js';
import { CACHE, SCRATCH } from './support/paths.js';
import { stopChildren } from './support/processes.js';

export const TYPICAL = typicalTool('typical');

/** The servers and data of one run. Each is made when a row first asks for it, and then shared. */
export class Lab {
  /** What the report says about the set-up. */
  notes = [];
  sheds = [];
  made = new Map();

  /** PostgreSQL comes first, because its lock keeps a second run away from these folders. */
  static async open(options) {
    const postgres = await EmbeddedPostgres.start(CACHE, 'npm');
    rmSync(SCRATCH, { recursive: true, force: true });
    const { rows } = await connected(postgres.url, (db) => db.query('SHOW server_version'));
    const lab = Object.assign(new Lab(), { options, postgres });
    lab.notes.push(`PostgreSQL ${rows[0].server_version}, embedded, with its default settings.`);
    return lab;
  }

  async close() {
    await stopChildren();
    await this.postgres.stop();
    rmSync(SCRATCH, { recursive: true, force: true });
  }

  /** A failure is remembered too, so a peer that cannot start is tried once. */
  once(key, make) {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key);
  }

  load(url, requests, headers) {
    return new Load(url, requests, headers).prepare(this.options.seconds);
  }

  peer(name, start) {
    return this.once(name, async () => {
      console.error(`  Starting ${name}`);
      const peer = await start();
      this.notes.push(`${name} ${peer.version}.`);
      return peer;
    });
  }

  data(size) {
    return this.once(`${size} data`, () => copyOfDataSet(this.postgres, size));
  }

  revisions(size) {
    return this.once(`${size} revisions`, async () => listRevisions(await this.data(size)));
  }

  /** Each name is another process. */
  shed(name = 'large', size = 'large', settings = {}) {
    return this.once(`shed ${name}`, async () => this.shedOn(name, await this.data(size), settings));
  }

  async shedOn(name, data, settings) {
    const shed = await Shed.start(name, data, settings);
    this.sheds.push(shed);
    return shed;
  }

  uncachedShed(size = 'large') {
    return this.shed(`${size}-uncached`, size, { SHED_CACHE_MIB: '0' });
  }

  /** The first release, on the large data set as it made it. Each set of settings is another process. */
  releasedShed(settings = {}) {
    const data = this.once('released data', () => copyOfReleasedSet(this.postgres, 'large'));
    return this.once(`release ${JSON.stringify(settings)}`, async () => Shed.start('release', await data, settings));
  }

  /** The Tool Shed API of 'ours', of ours on the same data but 'unlogged', of the 'release' or of 'theirs'. */
  api(side) {
    return this.once(`${side} API`, async () => {
      if (side === 'theirs') return (await this.toolShed()).api;
      if (side === 'unlogged') {
        const [{ headers, categoryId }, { url }] = [
          await this.api('ours'),
          await this.shed(side, 'large', WITHOUT_LOG),
        ];
        return new ToolShedApi(url, headers['X-API-Key'], categoryId);
      }
      return (await (side === 'ours' ? this.shed() : this.releasedShed())).signUp();
    });
  }

  /** The latest revision of the typical tool. */
  typical(side) {
    return this.once(`${side} typical`, async () => (await (await this.api(side)).publishTool(TYPICAL)).at(-1));
  }

  python(name) {
    return this.once(`Python ${name}`, () => pythonEnvironment(name));
  }

  toolShed() {
    return this.peer('Tool Shed', async () =>
      startToolShed(await this.python('galaxy'), await newDatabase(this.postgres, 'tool_shed')),
    );
  }

  toolShedContents() {
    return this.once('Tool Shed contents', async () => {
      const { tools, revisions } = await fillToolShed(await this.toolShed(), this.options.fillSeconds);
      this.notes.push(`The Tool Shed held ${tools.length} of the installables, with ${revisions.length} revisions.`);
      return { tools, revisions };
    });
  }

  verdaccio() {
    return this.peer('Verdaccio', () => startVerdaccio(TYPICAL));
  }

  galaxy() {
    return this.once('Galaxy', async () => startGalaxy(await this.python('galaxy')));
  }

  async mercurial() {
    return new Mercurial(await this.python('clients'));
  }
}
