/** These functions find what a tool's templates and scripts say of other files. They read text, and run nothing. */

const WORD = /[\p{L}\p{N}_.+@~/-]+/gu;
const PYTHON_IMPORT = /^[ \t]*#?(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([\w\s,]{0,2000}\)|[\w., \t]+)/gm;
const PERL_IMPORT = /\b(?:use|require)[ \t]+([\w:]+)/g;
const BARE_IMPORT = /\b(?:require(?:_relative)?|from|import)[ \t(]{1,9}['"]([\w./-]+)['"]/g;
const TRIPLE_QUOTED = /("""|''')[^]*?\1/g;
const TOOL_DIRECTORY = /(?:__tool_directory__|\.tool_dir\b)[ \t]{0,9}\}?['"]?(?:\/['"]?([^\s'"`;|&<>():,\\]*))?/g;

/** Returns the paths that a text may mean: each of its words, and the files of the modules that it imports. */
export function mentionedPaths(text: string): Set<string> {
  const paths = new Set(text.match(WORD));
  for (const [, from = '', names = ''] of text.matchAll(PYTHON_IMPORT)) {
    for (const name of names.replace(/[()]/g, '').split(',')) {
      const parts = `${from}.${name.trim().split(/\s/)[0] ?? ''}`.split('.').filter(Boolean).slice(0, 10);
      // Importing a.b runs a's __init__.py too, and `from a import b` may mean a name in a.py.
      for (let depth = 1; depth <= parts.length; depth++) {
        const module = parts.slice(0, depth).join('/');
        paths.add(`${module}.py`).add(`${module}/__init__.py`);
      }
    }
  }
  for (const [, module = ''] of text.matchAll(PERL_IMPORT)) paths.add(`${module.replaceAll('::', '/')}.pm`);
  for (const [, module = ''] of text.matchAll(BARE_IMPORT)) {
    for (const ending of ['.js', '/index.js', '.rb']) paths.add(module + ending);
  }
  return paths;
}

/** Returns what follows each `$__tool_directory__/`, with `*` for a variable. The bare directory gives an empty text. */
export function pathsInToolDirectory(template: string): string[] {
  return Array.from(template.matchAll(TOOL_DIRECTORY), ([, path = '']) =>
    path
      .slice(0, 800)
      .replace(/\$(\{[^}]*\}?|\w*)/g, '*')
      .replace(/\*+/g, '*'),
  );
}

/** Drops the lines that are comments in Cheetah. A single # starts one of its directives, such as #include. */
export function withoutTemplateComments(template: string): string {
  return template.replace(/^[ \t]*##.*/gm, '');
}

/** Drops Python's docstrings and the lines that are comments in most languages, but not directives that name a file. */
export function withoutComments(script: string): string {
  return script
    .replace(TRIPLE_QUOTED, (quoted, _quotes, at: number) =>
      /\n[ \t]*$/.test(`\n${script.slice(Math.max(0, at - 80), at)}`) ? '' : quoted,
    )
    .replace(/^[ \t]*(#(?!include|import|from)|\/\/).*/gm, '');
}
