/** These routes are not GETs, and the soak leaves them out for the reasons given. */
const LEFT_OUT = {
  'POST /api/v1/auth/{provider}/link': 'It stores nothing, and only gives the address of an outside provider.',
  'POST /api/v1/mirror/fetches': "The soak's shed has no upstream.",
  'DELETE /api/v1/mirror/misses': "The soak's shed has no upstream.",
  'POST /api/v1/mirror/released-names': "The soak's shed has no upstream.",
  'POST /api/v1/mail/test': 'It stores nothing, and needs an SMTP server.',
  'POST /api/v1/address-verifications': 'It needs an SMTP server.',
  'POST /api/v1/address-verifications/confirmation': 'It needs a mailed link. mail-addresses.test.ts races it.',
  'POST /api/v1/password-resets': 'It needs an SMTP server.',
  'POST /api/v1/password-resets/preview': 'It is a read, which takes no lock.',
  'POST /api/v1/password-resets/confirmation': 'It needs a mailed link. mail-addresses.test.ts races it.',
  'POST /api/v1/auth/sign-up': 'It needs a trip to an outside provider. test/providers sends it twice at once.',
  'POST /api/v1/identities': 'It needs such a trip too.',
  'DELETE /api/v1/users/{user}/identities/{identity}': 'It needs an identity. test/providers sends two at once.',
  'POST /api/v1/publish-checks': 'It is a read, which takes no lock.',
  'POST /repository/get_required_repo_info_dict': 'It is a read, which Galaxy sends as a form.',
};

/** Returns the routes of the OpenAPI document that may write, with those that no request has succeeded on. */
export function coverageOf(paths: Record<string, object>, acknowledged: string[]) {
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).flatMap((method) =>
      ['get', 'head'].includes(method) ? [] : `${method.toUpperCase()} ${path}`,
    ),
  );
  // A request counts for the route with the fewest parameters, so /tokens/current does not count for /tokens/{id}.
  const patterns = routes
    .map((route) => ({ route, pattern: new RegExp(`^${route.replace(/{\w+}/g, '[^/]+')}$`) }))
    .sort((left, right) => left.route.split('{').length - right.route.split('{').length);
  const reached = new Set(acknowledged.map((request) => patterns.find(({ pattern }) => pattern.test(request))?.route));
  const missed = routes.filter((route) => !reached.has(route) && !(route in LEFT_OUT));
  const stale = Object.keys(LEFT_OUT).filter((route) => !routes.includes(route) || reached.has(route));
  return { routes: routes.length, reached: routes.filter((route) => reached.has(route)).length, missed, stale };
}
