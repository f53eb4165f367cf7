/** The pattern matches the paths of web/src/router.ts. What lies below /repository/ is the Tool Shed's API. */
export const SITE_PATH =
  /^\/(repository\/?|(view|owners|groups|tags|edits|lists|guides|dashboard|sources|webhooks|publish|suite-builder|sign-in|sign-up|forgot-password|reset-password|verify-address|account|admin)(\/.*)?)?$/;
