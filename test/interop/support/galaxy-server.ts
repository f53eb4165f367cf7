import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeFiles } from '../../cli/cli.js';
import { tempFolder } from '../../support/folders.js';
import { galaxy } from './python.js';

const ADMIN = 'admin@example.org';
const DEFAULT_TABLES = 'galaxy/config/sample/tool_data_table_conf.xml.sample';

/**
 * After each job, a new Python would load all of Galaxy to measure the outputs, which takes longer than the job. With
 * that command emptied, the running Galaxy measures them itself.
 */
const QUICK_JOBS = {
  runners: { local: { load: 'galaxy.jobs.runners.local:LocalJobRunner' } },
  execution: {
    default: 'local',
    environments: {
      local: { runner: 'local', use_metadata_binary: true, env: [{ execute: 'galaxy-set-metadata() { :; }' }] },
    },
  },
};

/** A whole Galaxy on a free port, with SQLite and local jobs. It has one user, an admin. */
export class GalaxyServer {
  url!: string;
  key = randomBytes(16).toString('hex');
  log = '';
  /** Galaxy's settings, database and installed tools are here. It also reads the files `hgrc` and `netrc` from here. */
  folder!: string;
  private historyId!: string;
  private child?: ReturnType<typeof galaxy.start>;
  private closed?: Promise<unknown>;

  /** `own` holds lines for galaxy.yml. Galaxy knows no sheds but those in `toolSheds`, the lines of its XML file. */
  async start(own: object, toolSheds: string[] = []) {
    const folder = (this.folder = tempFolder());
    const settings = {
      data_dir: join(folder, 'data'),
      managed_config_dir: folder,
      database_connection: `sqlite:///${folder}/galaxy.sqlite?isolation_level=IMMEDIATE`,
      amqp_internal_connection: `sqlalchemy+sqlite:///${folder}/control.sqlite?isolation_level=IMMEDIATE`,
      id_secret: randomBytes(16).toString('hex'),
      bootstrap_admin_api_key: this.key,
      admin_users: ADMIN,
      tool_sheds_config_file: join(folder, 'tool_sheds_conf.xml'),
      log_level: 'INFO',
      job_config: QUICK_JOBS,
      job_handler_monitor_sleep: 0.25,
      // All that would reach for a public server.
      conda_auto_init: false,
      conda_auto_install: false,
      dependency_resolvers: [{ type: 'galaxy_packages' }],
      enable_mulled_containers: false,
      involucro_auto_init: false,
      biotools_use_api: false,
      edam_panel_views: '',
      tool_data_table_config_path: join(folder, 'data_tables.xml'),
      ...own,
    };
    writeFiles(
      {
        'galaxy.yml': JSON.stringify({ galaxy: settings }),
        // One of the default tables would fetch its rows from a public server.
        'data_tables.xml': readFileSync(galaxy.packageFile(DEFAULT_TABLES), 'utf8').replace(/<file url=[^>]*>/g, ''),
        // Galaxy would make this itself, but then not watch it, and so wait a minute for the first install to load.
        'shed_tool_conf.xml': `<toolbox tool_path="${folder}/shed_tools"></toolbox>`,
        'tool_sheds_conf.xml': `<tool_sheds>${toolSheds.join('')}</tool_sheds>`,
      },
      folder,
    );
    this.child = galaxy.start('galaxy-web', ['--config', join(folder, 'galaxy.yml'), '--bind', '127.0.0.1:0'], {
      cwd: folder,
      env: { HGRCPATH: join(folder, 'hgrc'), NETRC: join(folder, 'netrc') },
    });
    this.closed = once(this.child, 'close');
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on('data', (chunk) => (this.log += chunk));
    this.url = await this.until(() => /Uvicorn running on (\S+)/.exec(this.log)?.[1]);

    const { id } = await this.api('/users', { username: 'admin', email: ADMIN, password: this.key });
    this.key = await this.api(`/users/${id}/api_key`, {});
    this.historyId = (await this.api('/histories', {})).id;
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

  async loadedTools() {
    return this.api('/tools?in_panel=false');
  }

  /** Uploads `content`, runs a tool on it as `input`, and returns its one output. */
  async runTool(toolId: string, content: string, format: string): Promise<string> {
    return this.runToolWith(toolId, { input: await this.upload(content, format) });
  }

  /** Returns the tool's one output. */
  async runToolWith(toolId: string, inputs: object): Promise<string> {
    const { jobs, outputs } = await this.api('/tools', { history_id: this.historyId, tool_id: toolId, inputs });
    await this.finished(jobs[0].id);
    return this.api(`/datasets/${outputs[0].id}/display`);
  }

  /** Imports a workflow, runs it with any `content` for its first step, and returns the output of its last. */
  async runWorkflow(workflow: { steps: object }, content?: string): Promise<string> {
    return this.runImported((await this.api('/workflows', { workflow })).id, content);
  }

  /** Runs a workflow that Galaxy has, with `content` for its first step, and returns the output of its last. */
  async runImported(id: string, content?: string): Promise<string> {
    const workflow = await this.api(`/workflows/${id}`);
    const inputs = content === undefined ? {} : { 0: await this.upload(content, 'txt') };
    const request = { history_id: this.historyId, inputs };
    const invocation = await this.api(`/workflows/${id}/invocations`, request);
    const jobId = await this.until(async () => {
      const { state, messages, steps } = await this.api(`/invocations/${invocation.id}`);
      if (state === 'failed') throw new Error(JSON.stringify(messages) + this.log.slice(-5000));
      return steps.find((step) => step.order_index === Object.keys(workflow.steps).length - 1)?.job_id;
    });
    const [output] = Object.values<{ id: string }>((await this.finished(jobId)).outputs);
    return this.api(`/datasets/${output!.id}/display`);
  }

  private async upload(content: string, format: string) {
    const elements = [{ src: 'pasted', paste_content: content, ext: format }];
    const targets = [{ destination: { type: 'hdas' }, elements }];
    const { jobs, outputs } = await this.api('/tools/fetch', { history_id: this.historyId, targets });
    await this.finished(jobs[0].id);
    return { src: 'hda', id: outputs[0].id };
  }

  private finished(jobId: string) {
    return this.until(async () => {
      const job = await this.api(`/jobs/${jobId}?full=true`);
      if (['error', 'failed', 'paused'].includes(job.state))
        throw new Error(JSON.stringify(job) + this.log.slice(-5000));
      return job.state === 'ok' && job;
    });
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
