/** A subworkflow that a step names by URL is fetched as gxformat2 would, but only from where the command may ask. */
import { unescape } from 'node:querystring';
import { FetchError, hasStatus } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { type ParsedFile, withOrigin } from '../../formats/galaxy/wanted.js';
import {
  isWebPage,
  isWorkflow,
  parseFile,
  readWorkflowTools,
  type WorkflowLink,
  type WorkflowTools,
} from '../../formats/galaxy/workflow-tools.js';
import { decodeText } from '../../formats/text.js';
import { failureFor, orFailure } from '../failures.js';
import { reportingPlaces, type WantedFile } from '../pins/wanted-files.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import type { Findings } from './findings.js';
import { remembered } from './grouping.js';
import type { Sheds } from './sheds.js';

const MAX_FETCHED = 200;
const TRS_VERSION = /^(https?:\/\/.+?)\/ga4gh\/trs\/v2\/tools\/(.+)\/versions\/([^/]+)/i;
const PLACE_IN_SHED = /^(.+?)(\/ga4gh\/trs\/v2\/tools\/[^/]+~|\/api\/v1\/installables\/)/;

export class Subworkflows {
  private readonly files = new Map<string, Promise<ParsedFile | undefined>>();

  constructor(
    private readonly sheds: Sheds,
    private readonly findings: Findings,
    /** With `inOneShed`, what another shed has is looked up by name in the command's own. */
    private readonly inOneShed = false,
  ) {}

  /** Returns the file with its subworkflows' tools. The findings get its built-in tools, and what cannot be read. */
  async complete(file: WantedFile): Promise<WantedFile> {
    const { builtIn = [], links = [], problems = [], path = '' } = file;
    this.findings.leaveToGalaxy(builtIn);
    for (const problem of problems) {
      const message = `The tools of a workflow are not known. ${problem}`;
      const failure = {
        ...failureFor({ code: 'invalid-tool-list', message }),
        advice: 'Ask its maintainers to mend it.',
      };
      this.findings.fail(path, failure, { isMissing: true });
    }
    const wanted = [...file.wanted];
    const queue = new Map(links.map((link) => [link.url, link]));
    for (const link of queue.values()) {
      const found = await orFailure(this.read(link));
      if ('failure' in found) {
        const { code, detail } = found.failure;
        // A host that is down says nothing of the subworkflow, so --allow-missing must not pass over it.
        const isMissing = !['unreachable', 'fetch-failed'].includes(code);
        const message = withOrigin(detail, link);
        const failure = failureFor({ code: code === 'not-cached' ? code : 'subworkflow-unavailable', message });
        this.findings.fail(link.url, failure, { isMissing });
        continue;
      }
      for (const wish of found.wanted) wanted.push(wish);
      this.findings.leaveToGalaxy(found.builtIn);
      for (const next of found.links) if (!queue.has(next.url)) queue.set(next.url, next);
    }
    return { ...file, wanted, links: [], problems: [] };
  }

  async completeAll(files: readonly WantedFile[]): Promise<WantedFile[]> {
    const complete: WantedFile[] = [];
    for (const file of files) complete.push(await this.complete(file));
    return complete;
  }

  private read({ url }: WorkflowLink): Promise<WorkflowTools> {
    return reportingPlaces(async () => {
      const file = await this.open(descriptorUrl(url) ?? url);
      if (!file) throw new ShedError('not-found', 'There is no workflow at this URL.');
      if (!isWorkflow(file.content)) throw new ShedError('invalid-tool-list', 'It is not a Galaxy workflow.');
      // A path in a fetched file leads to its neighbour, and never to a file of this machine.
      return readWorkflowTools(file, async (from, relative) => {
        const base = from.endsWith('/GALAXY/descriptor') ? `${from}/` : from;
        return URL.canParse(relative, base) ? this.open(new URL(relative, base).href) : undefined;
      });
    });
  }

  private open(url: string): Promise<ParsedFile | undefined> {
    return remembered(this.files, url, async () => {
      if (this.files.size >= MAX_FETCHED) {
        throw new ShedError('invalid-tool-list', `The sources name more than ${MAX_FETCHED} subworkflows by URL.`);
      }
      const text = await this.textAt(url);
      if (isWebPage(text ?? '')) throw new ShedError('invalid-tool-list', 'It is a web page, and not the raw file.');
      const file = text === undefined ? undefined : parseFile({ path: url, text });
      const { content } = Object(file?.content) as { content?: unknown };
      return TRS_VERSION.test(url) && typeof content === 'string' ? parseFile({ path: url, text: content }) : file;
    });
  }

  private async textAt(url: string): Promise<string | undefined> {
    const { cache, options } = this.sheds.surroundings;
    if (options.offline) {
      const record = cache.read('subworkflows', url);
      if (!record) throw new ShedError('not-cached', 'The cache lacks this subworkflow.');
      return record.text ?? undefined;
    }
    const { address, token } = await this.routeTo(url);
    const text = await download(address, token).catch((error: unknown) => {
      if (hasStatus(error, 404, 410)) return undefined;
      throw error;
    });
    cache.write('subworkflows', url, { text: text ?? null });
    return text;
  }

  private async routeTo(url: string): Promise<{ address: string; token?: string }> {
    const shed = PLACE_IN_SHED.exec(url)?.[1];
    if (shed === undefined) {
      const { mirror } = this.sheds.surroundings.options;
      if (mirror === undefined && !this.inOneShed) return { address: url };
      const others =
        mirror === undefined ? '`shed sync` and `shed lock --format toolbox` do' : 'without --mirror it does';
      throw new ShedError('forbidden', `It is not on a shed, and this command asks no other host; ${others}.`);
    }
    const { client, isElsewhere } = await this.sheds.clientOf(shed, this.inOneShed);
    if (isElsewhere) {
      const message = `Subworkflows of ${shed} were looked up by name in ${client.url}.`;
      this.findings.warn([{ code: 'other-shed', message }]);
    }
    return { address: client.url + url.slice(shed.length), token: client.token };
  }
}

/** Galaxy and Planemo leave a TRS id unescaped, though Dockstore's hold `#` and `/`. */
function descriptorUrl(url: string): string | undefined {
  const [, base, id = '', version = ''] = TRS_VERSION.exec(url) ?? [];
  const escaped = (part: string): string => encodeURIComponent(unescape(part));
  return base && `${base}/ga4gh/trs/v2/tools/${escaped(id)}/versions/${escaped(version)}/GALAXY/descriptor`;
}

async function download(address: string, token: string | undefined): Promise<string> {
  const { exchange } = await import('../network/exchange.js');
  const url = new URL(address);
  const headers = { 'Accept-Encoding': 'gzip', ...(token !== undefined && { Authorization: `Bearer ${token}` }) };
  const text = exchange({ method: 'GET', url, headers, repeatable: true }, async ({ status, body }) => {
    if (status !== 200) throw new FetchError(url, `answers with status ${status}`, status);
    const [chunks, most] = [[] as Buffer[], LOCAL_LIMITS.parsedFileBytes];
    let size = 0;
    for await (const chunk of body) {
      if ((size += chunk.length) > most) throw new ShedError('invalid-tool-list', `It has more than ${most} bytes.`);
      chunks.push(chunk);
    }
    return decodeText(Buffer.concat(chunks)).text;
  });
  return text.catch((error: unknown) => {
    // A sign-in that has ended must not hide what is public.
    if (token === undefined || !hasStatus(error, 401)) throw error;
    return download(address, undefined);
  });
}
