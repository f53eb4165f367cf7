/** Language codes by BCP 47. Gettext writes them with an underscore. */

export function isLanguageTag(text: string): boolean {
  return /^[a-z]{2,3}([_-][a-z\d]{1,8}){0,4}$/i.test(text);
}

/** In the usual letter case: `pt-BR`, `zh-Hans`. */
export function canonicalLanguage(tag: string): string {
  const [language = '', ...subtags] = tag.toLowerCase().split(/[_-]/);
  const cased = subtags.map((part) =>
    part.length === 2 ? part.toUpperCase() : part.replace(/^[a-z](?=[a-z]{3}$)/, (first) => first.toUpperCase()),
  );
  return [language, ...cased].join('-');
}

const SCRIPTS: Partial<Record<string, string>> = { latin: 'Latn', cyrillic: 'Cyrl' };

/** Gettext's `sr_RS@latin` is `sr-Latn-RS`, and `ca@valencia` is `ca-valencia`. */
export function languageOfLocale(locale: string): string {
  const [tag = '', modifier] = locale.toLowerCase().split('@');
  if (!modifier) return tag;
  return Object.hasOwn(SCRIPTS, modifier) ? tag.replace(/^[a-z]+/, `$&-${SCRIPTS[modifier]}`) : `${tag}-${modifier}`;
}

/** The language itself, then each more general one: `pt-BR`, `pt`. */
export function withFallbacks(tag: string): string[] {
  const parts = canonicalLanguage(tag).split('-');
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}
