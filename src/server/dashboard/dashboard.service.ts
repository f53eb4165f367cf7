import { Injectable } from '@nestjs/common';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../../registry/access/caller.js';
import { allows, roleOn } from '../../registry/access/policy.js';
import type { TokenView } from '../../registry/auth/auth.schemas.js';
import { TokensService } from '../../registry/auth/tokens.service.js';
import { automationConcerns } from './automation-concerns.js';
import { type Concern, CONCERN_KINDS, type OwnInstallable, type OwnQuery } from './dashboard.schemas.js';
import { installableConcerns } from './installable-concerns.js';
import { ownInstallables, routesTo } from './own-installables.js';

/** A token is a concern from this long before it expires until this long after. */
const TOKEN_NOTICE_MS = 14 * 24 * 60 * 60 * 1000;
const NEWEST_TOKENS = { limit: 1000, offset: 0 };

/** The dashboard gathers what is an author's from several modules, and stores nothing of its own. */
@Injectable()
export class DashboardService {
  constructor(
    private readonly db: Database,
    private readonly tokens: TokensService,
  ) {}

  async installables(pace: Pace, caller: Caller, { q, ...page }: OwnQuery): Promise<Slice<OwnInstallable>> {
    const db = this.db.manager;
    const all = (await ownInstallables(db, pace, caller)).filter((each) => formatName(each).includes(q));
    const { items, total } = Slice.of(all, page);
    const concerns = await installableConcerns(db, pace, caller, items);
    const latest = await db.query<{ id: number; version: string }[]>(
      'SELECT i.id, version FROM installables i JOIN revisions r ON r.id = i.latest_id WHERE i.id = ANY($1)',
      [idsOf(items)],
    );
    const versions = new Map(latest.map(({ id, version }) => [id, version]));
    const views = items.map((installable) => {
      const { id, owner, name, type, deprecated } = installable;
      const access = { role: roleOn(caller, installable) ?? 'maintainer', routes: routesTo(caller, installable) };
      return {
        owner,
        name,
        type,
        latest: versions.get(id) ?? null,
        deprecated,
        ...access,
        concerns: concerns.get(id) ?? [],
      };
    });
    return new Slice(views, total, page);
  }

  async concerns(pace: Pace, caller: Caller, page: PageQuery): Promise<Slice<Concern>> {
    const db = this.db.manager;
    const own = await ownInstallables(db, pace, caller);
    const all = [
      ...(await this.expiringTokens(caller)).map(tokenConcern),
      ...(await automationConcerns(db, pace, caller, own)),
      ...[...(await installableConcerns(db, pace, caller, own)).values()].flat(),
    ];
    all.sort((left, right) => CONCERN_KINDS.indexOf(left.kind) - CONCERN_KINDS.indexOf(right.kind));
    return Slice.of(all, page);
  }

  /** Looks through the lists of tokens that the caller could ask for: their own, and those of the groups they lead. */
  private async expiringTokens(caller: Caller): Promise<TokenView[]> {
    const lists = [
      ...(allows(caller, 'self.manage', {}) ? [{ userName: caller.name }] : []),
      ...[...caller.groups.keys()]
        .filter((owner) => allows(caller, 'group.admin', { owner }))
        .map((groupName) => ({ groupName })),
    ];
    const found = new Map<number, TokenView>();
    for (const whose of lists) {
      for (const token of (await this.tokens.list(whose, NEWEST_TOKENS)).items) found.set(token.id, token);
    }
    return [...found.values()]
      .filter(({ expiresAt }) => Math.abs(Date.parse(expiresAt) - Date.now()) < TOKEN_NOTICE_MS)
      .sort((left, right) => left.expiresAt.localeCompare(right.expiresAt));
  }
}

function tokenConcern({ id, name, user, group, expiresAt }: TokenView): Concern {
  const verb = Date.parse(expiresAt) > Date.now() ? 'expires' : 'expired';
  const whose = group ? `${user}'s token for ${group}` : 'Your token';
  const message = `${whose} ${verb} on ${expiresAt.slice(0, 10)} (UTC). Replace it where it is used, and revoke it.`;
  return { kind: 'token-expiring', label: `Token ${verb}`, subject: name, message, token: { id, user, group } };
}
