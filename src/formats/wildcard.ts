/** Matches as Python's fnmatch does, which Planemo and Galaxy use. */
export function wildcardToRegExp(wildcard: string): RegExp {
  const source = wildcard.replace(/\[(!?)(\]?[^\]]*)\]|./gsu, (token, not?: string, members?: string) => {
    if (members) return `[${not ? '^' : ''}${members.replace(/[\\\][^]/g, '\\$&')}]`;
    if (token === '*') return '.*';
    return token === '?' ? '.' : token.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  });
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch {
    // A range that runs backwards holds nothing.
    return /(?!)/;
  }
}
