/** The server hands out the web site, which `npm run build` puts in dist/web. The site is just a client of the API. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { type ArgumentsHost, Catch, NotFoundException } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import { ShedError } from '../formats/errors/shed-error.js';
import { escapeXml } from '../formats/xml/escape.js';
import { ProblemFilter } from '../platform/http/problems.js';
import { PACKAGE_ROOT } from '../platform/package.js';

const BUILT = join(PACKAGE_ROOT, 'dist', 'web');

/** The pattern matches the paths of web/src/router.ts. What lies below /repository/ is the Tool Shed's API. */
const SITE_PATH =
  /^\/(repository\/?|(view|owners|groups|tags|edits|lists|guides|dashboard|sources|webhooks|publish|suite-builder|sign-in|sign-up|account|admin)(\/.*)?)?$/;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // Images from archives become data URLs, which unlike blob URLs do not share the site's origin.
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'self'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  'trusted-types vue dompurify',
].join('; ');

class Site {
  private readonly page?: string;
  private readonly assets = new Map<string, { plain: Buffer; gzipped?: Buffer }>();

  /** Reads the whole site, so that a build beside a running shed cannot take away the files that its page names. */
  constructor(publicUrl: string) {
    if (!existsSync(join(BUILT, 'index.html'))) return;
    // A proxy may strip a prefix, which the browser still has to send.
    const base = `<base href="${escapeXml(new URL(`${publicUrl}/`).pathname)}" />`;
    this.page = readFileSync(join(BUILT, 'index.html'), 'utf8').replace('<base href="/" />', () => base);
    for (const name of readdirSync(join(BUILT, 'assets'))) {
      this.assets.set(`/assets/${name}`, { plain: readFileSync(join(BUILT, 'assets', name)) });
    }
  }

  get isBuilt(): boolean {
    return this.page !== undefined;
  }

  handle(request: Request, response: Response, next: NextFunction): void {
    const asset = this.assets.get(request.path);
    if (!isRead(request)) next();
    else if (SITE_PATH.test(request.path)) this.sendPage(response);
    else if (!asset) next();
    else {
      // An asset's name holds its hash, so it may be cached for good.
      response.type(extname(request.path)).vary('Accept-Encoding').set('Cache-Control', 'max-age=31536000, immutable');
      if (!request.acceptsEncodings('gzip')) response.send(asset.plain);
      else response.set('Content-Encoding', 'gzip').send((asset.gzipped ??= gzipSync(asset.plain)));
    }
  }

  sendPage(response: Response): void {
    if (!this.isBuilt) throw new ShedError('not-found', 'The web site is not built. Run `npm run build`.');
    response.set({ 'Content-Security-Policy': POLICY, 'Cache-Control': 'no-cache' }).type('html').send(this.page);
  }
}

/** Where no route matched, a browser gets the site's own "not found" page. */
@Catch(NotFoundException)
class SiteFallback extends ProblemFilter {
  constructor(private readonly site: Site) {
    super();
  }

  override catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>().vary('Accept');
    const { req: request } = response;
    const wantsPage = isRead(request) && request.accepts('json', 'html') === 'html';
    if (wantsPage && this.site.isBuilt && !/^\/api(\/|$)/i.test(request.path)) this.site.sendPage(response.status(404));
    else super.catch(error, host);
  }
}

function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

export function serveSite(app: NestExpressApplication, publicUrl: string): void {
  const site = new Site(publicUrl);
  app.use(site.handle.bind(site));
  app.useGlobalFilters(new SiteFallback(site));
}
