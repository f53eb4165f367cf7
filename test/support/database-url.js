/** The URL of another database on the same server, with the same options. */
export const withDatabase = (url, name) => url.replace(/\/[^/?]*(\?|$)/, `/${name}$1`);
