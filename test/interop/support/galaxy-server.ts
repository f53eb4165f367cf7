import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeFiles } from '../../cli/cli.js';
import { tempFolder } from '../../support/folders.js';
import { galaxy } from './python.js';

const ADMIN = 'admin@example.org';

/** A whole Galaxy on a free port, with SQLite and local jobs. It knows one shed, and has one user, an admin. */
export class GalaxyServer {
  url!: string;
  key = randomBytes(16).toString('hex');
  log = '';
  private child?: ReturnType<typeof galaxy.start>;
  private closed?: Promise<unknown>;

  async start(shedUrl: string, toolConfigs: string[]) {
    const folder = tempFolder();
    const settings = {
      data_dir: join(folder, 'data'),
      managed_config_dir: folder,
      database_connection: `sqlite:///${folder}/galaxy.sqlite?isolation_level=IMMEDIATE`,
      amqp_internal_connection: `sqlalchemy+sqlite:///${folder}/control.sqlite?isolation_level=IMMEDIATE`,
      id_secret: randomBytes(16).toString('hex'),
      bootstrap_admin_api_key: this.key,
      admin_users: ADMIN,
      tool_config_file: toolConfigs,
      tool_sheds_config_file: join(folder, 'tool_sheds_conf.xml'),
      log_level: 'INFO',
      // All that would reach for a public server.
      conda_auto_init: false,
      conda_auto_install: false,
      dependency_resolvers: [{ type: 'galaxy_packages' }],
      enable_mulled_containers: false,
      involucro_auto_init: false,
      biotools_use_api: false,
      edam_panel_views: '',
      tool_data_table_config_path: join(folder, 'data_tables.xml'),
    };
    writeFiles(
      {
        'galaxy.yml': JSON.stringify({ galaxy: settings }),
        'data_tables.xml': '<tables/>',
        // Galaxy would make this itself, but then not watch it, and so wait a minute for the first install to load.
        'shed_tool_conf.xml': `<toolbox tool_path="${folder}/shed_tools"></toolbox>`,
        'tool_sheds_conf.xml': `<tool_sheds><tool_shed name="Galaxy Shed" url="${shedUrl}/"/></tool_sheds>`,
      },
      folder,
    );
    this.child = galaxy.start('galaxy-web', ['--config', join(folder, 'galaxy.yml'), '--bind', '127.0.0.1:0'], {
      cwd: folder,
    });
    this.closed = once(this.child, 'close');
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on('data', (chunk) => (this.log += chunk));
    this.url = await this.until(() => /Uvicorn running on (\S+)/.exec(this.log)?.[1]);

    const { id } = await this.api('/users', { username: 'admin', email: ADMIN, password: this.key });
    this.key = await this.api(`/users/${id}/api_key`, {});
  }

  async stop() {
    this.child?.kill('SIGKILL');
    await this.closed;
  }

  async api(path: string, body?: object, method = body ? 'POST' : 'GET') {
    // A busy Galaxy may close a kept connection just as it is used again.
    const headers = { 'X-API-Key': this.key, 'Content-Type': 'application/json', Connection: 'close' };
    const reply = await fetch(`${this.url}/api${path}`, { method, headers, body: JSON.stringify(body) });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`Galaxy answered ${path} with ${reply.status}: ${text}\n${this.log.slice(-5000)}`);
    return reply.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : text;
  }

  /** Uploads `content`, runs a tool on it as `input`, and returns its one output. */
  async runTool(toolId: string, content: string, format: string): Promise<string> {
    const { id: history_id } = await this.api('/histories', {});
    const elements = [{ src: 'pasted', paste_content: content, ext: format }];
    const input = await this.outputOf('/tools/fetch', {
      history_id,
      targets: [{ destination: { type: 'hdas' }, elements }],
    });
    const output = await this.outputOf('/tools', {
      history_id,
      tool_id: toolId,
      inputs: { input: { src: 'hda', id: input } },
    });
    return this.api(`/datasets/${output}/display`);
  }

  private async outputOf(path: string, request: object): Promise<string> {
    const { jobs, outputs } = await this.api(path, request);
    await this.until(async () => {
      const job = await this.api(`/jobs/${jobs[0].id}?full=true`);
      if (['error', 'failed', 'paused'].includes(job.state))
        throw new Error(JSON.stringify(job) + this.log.slice(-5000));
      return job.state === 'ok';
    });
    return outputs[0].id;
  }

  async until<Result>(probe: () => Result | Promise<Result>) {
    for (const deadline = Date.now() + 400_000; Date.now() < deadline; await sleep(250)) {
      if (this.child!.exitCode !== null || this.child!.signalCode !== null) break;
      const result = await probe();
      if (result) return result;
    }
    throw new Error(`Galaxy has stopped, or is stuck:\n${this.log.slice(-10_000)}`);
  }
}
