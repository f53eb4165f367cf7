import hljs from 'highlight.js/lib/core';
import bash from 'highlight.js/lib/languages/bash';
import ini from 'highlight.js/lib/languages/ini';
import javascript from 'highlight.js/lib/languages/javascript';
import json from 'highlight.js/lib/languages/json';
import markdown from 'highlight.js/lib/languages/markdown';
import perl from 'highlight.js/lib/languages/perl';
import python from 'highlight.js/lib/languages/python';
import r from 'highlight.js/lib/languages/r';
import xml from 'highlight.js/lib/languages/xml';
import yaml from 'highlight.js/lib/languages/yaml';
import { sanitize } from './sanitize';

const MAX_HIGHLIGHTED_LENGTH = 150_000;

for (const [name, grammar] of Object.entries({ bash, ini, javascript, json, markdown, perl, python, r, xml, yaml })) {
  hljs.registerLanguage(name, grammar);
}
hljs.registerAliases('ga', { languageName: 'json' });
hljs.registerAliases('rscript', { languageName: 'r' });

export function highlight(text: string, path: string): Node {
  const extension = /\.(\w+)(\.sample|\.test)?$/.exec(path)?.[1];
  const interpreter = /^#!.*?\b(python|perl|bash|sh|Rscript)/.exec(text.slice(0, 100))?.[1];
  const language = [extension, interpreter].find((name) => name && hljs.getLanguage(name));
  if (!language || text.length > MAX_HIGHLIGHTED_LENGTH) return document.createTextNode(text);
  // Wrapped, because HTML drops the white space that a document starts with.
  return sanitize(`<span>${hljs.highlight(text, { language }).value}</span>`);
}
