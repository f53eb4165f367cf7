/** These two changes make Express cheaper for each request. docs/performance.md says what they gain. */
import { IncomingMessage, type ServerOptions, ServerResponse } from 'node:http';
import { ExpressAdapter } from '@nestjs/platform-express';
import { type Express, Router } from 'express';

const SECTION = /^(\/api)?(\/v1)?\/[^/]+/;
const PATTERN_SYNTAX = /[:*{]/;

/**
 * Returns an Express application, and the options for a server whose requests and replies are born with its prototypes.
 * Express would otherwise swap the prototype of each, after which V8 runs all code that touches them slowly.
 */
export function newExpressApp(): { application: Express; serverOptions: ServerOptions } {
  // Nest makes the application, because it brings its own version of Express, whose headers the releases have sent.
  const application = new ExpressAdapter().getInstance<Express>();
  class Request extends IncomingMessage {}
  class Response<Of extends IncomingMessage> extends ServerResponse<Of> {}
  application.request = Object.setPrototypeOf(Request.prototype, application.request) as Express['request'];
  application.response = Object.setPrototypeOf(Response.prototype, application.response) as Express['response'];
  return { application, serverOptions: { IncomingMessage: Request, ServerResponse: Response } };
}

/**
 * Express tries a path against each route in turn, which with hundreds of routes takes a quarter of a request's time.
 * This gives each section of the paths a router with only the routes that can match there, in the same order.
 */
export function splitRoutes(application: Express): void {
  const layers = application.router.stack.splice(0);
  const sections = layers.map(({ route }) => {
    const section = typeof route?.path === 'string' ? sectionOf(route.path) : undefined;
    return section === undefined || PATTERN_SYNTAX.test(section) ? undefined : section;
  });
  const routerFor = (section: string | undefined): Router => {
    const router = Router();
    router.stack.push(...layers.filter((_, index) => sections[index] === undefined || sections[index] === section));
    return router;
  };
  const [routers, elsewhere] = [
    new Map([...new Set(sections)].map((each) => [each, routerFor(each)])),
    routerFor(undefined),
  ];
  application.use((request, response, next) =>
    (routers.get(sectionOf(request.path)) ?? elsewhere)(request, response, next),
  );
}

function sectionOf(path: string): string {
  return SECTION.exec(path.toLowerCase())?.[0] ?? '';
}
