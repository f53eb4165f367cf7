import { text } from 'node:stream/consumers';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { type Query, Remote } from '../../formats/toolshed/remote.js';

/** The command reaches a shed that may be a Tool Shed through this class, which sends no credential. */
export class CommandRemote extends Remote {
  text(path: string, query?: Query): Promise<string> {
    return this.download(path, query ?? {}, text);
  }

  async download<Result>(
    path: string,
    query: Query,
    read: (body: AsyncIterable<Buffer>) => Promise<Result>,
  ): Promise<Result> {
    const { exchange } = await import('./exchange.js');
    const url = this.urlOf(path, query);
    return exchange({ method: 'GET', url, headers: { 'Accept-Encoding': 'gzip' }, repeatable: true }, (reply) => {
      if (reply.status === 200) return read(reply.body);
      throw new FetchError(url, `answers with status ${reply.status}`, reply.status);
    });
  }

  async pace(requestsPerSecond: number): Promise<void> {
    (await import('./exchange.js')).pace(this.url, requestsPerSecond);
  }
}
