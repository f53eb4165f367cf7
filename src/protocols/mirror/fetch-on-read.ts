import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { setEntryProblems } from '../../discovery/locks/entry-problems.js';
import { MIRROR_HEADER, Upstream } from '../../ingest/upstream/upstream.js';
import { WaitingRoom } from '../../ingest/upstream/waiting-room.js';
import { keepFromCache } from '../../platform/http/response-cache.js';
import { untilClosed } from '../../platform/turnstile.js';
import type { Caller } from '../../registry/access/caller.js';
import { BeforeRead } from '../../registry/auth/before-read.js';
import { wishesByEntry, wishesOf } from './request-wishes.js';

/** A crawler that follows a workflow's links would fetch half of the upstream. One that hides is bound like anybody. */
const CRAWLER = /bot\b|crawl|spider/i;

/** On a mirror, a read waits until what it names is here. Its route then answers as on any shed. */
@Injectable()
export class FetchOnRead {
  constructor(
    private readonly room: WaitingRoom,
    upstream: Upstream,
    beforeRead: BeforeRead,
  ) {
    if (upstream.isSet) beforeRead.add((request, caller) => this.prepare(request, caller));
  }

  private async prepare(request: Request, caller: Caller | null): Promise<void> {
    const entries = wishesByEntry(request);
    const wishes = entries?.flat() ?? wishesOf(request);
    if (wishes.length === 0) return;
    const [response, mirror] = [request.res as Response, request.get(MIRROR_HEADER)];
    const isCrawler = !caller && CRAWLER.test(request.get('User-Agent') ?? '');
    if (isCrawler || (mirror !== undefined && (await this.room.leadsBackTo(mirror)))) {
      // Some routes say "no such thing" with a 200, which the next asker must not be given.
      keepFromCache(response);
      return;
    }
    const [asker, hangUp] = [{ caller, address: request.ip ?? '' }, (): AbortSignal => untilClosed(response)];
    if (entries) {
      const faults = await this.room.waitForEach(wishes, asker, hangUp);
      setEntryProblems(
        request,
        entries.map((own) => own.map((wish) => faults.get(wish)).find(Boolean)),
      );
      return;
    }
    // Another mirror copies whatever it is shown, so it must not be shown a repository of which a part has failed.
    const wanted = wishes.map((wish) =>
      mirror !== undefined && wish.kind === 'repository' ? { ...wish, kind: 'latest' as const } : wish,
    );
    await this.room.waitFor(wanted, asker, hangUp);
  }
}
