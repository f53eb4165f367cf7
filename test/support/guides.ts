/** A gettext catalogue with these translations. */
export const po = (...pairs: [string, string][]) =>
  pairs.map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`).join('\n');

/** The files of a set of guides that loads without a warning. */
export const GOOD = {
  'categories/basics.yaml': 'category: basics\ntitle: Café basics\n',
  'documents/b.yaml': 'title: Beta\ncategories: [basics]\n',
  'documents/a.yaml': 'title: Zeta\nlinks:\n  - {label: Open, url: "https://example.org/"}\ncategories: {basics: -1}\n',
  'documents/c.yaml': 'title: Alpha\ncategories: {basics: 0}\n',
  'pages/index.md': '# Home\n\nOne\ntwo.\n\n{{ category: basics }}\n',
  'locale/pt/LC_MESSAGES/guides.po': po(['Home', 'Início'], ['One two.', 'Um dois.'], ['Open', 'Abrir']),
  'locale/pt_BR.po': `${po(['Home', 'Começo'])}\n#, fuzzy\n${po(['One two.', 'Talvez'])}`,
};
