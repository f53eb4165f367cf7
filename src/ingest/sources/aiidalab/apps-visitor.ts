import { Injectable } from '@nestjs/common';
import type { Load } from '../../../formats/aiidalab/references.js';
import { type Categories, readApps, readCategories } from '../../../formats/aiidalab/registry.js';
import { FetchError } from '../../../formats/errors/fetch-error.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { formatName } from '../../../formats/names.js';
import { storable } from '../../../formats/text.js';
import { GitVisitor } from '../git/git-visitor.js';
import { withPacker } from '../git/packer.js';
import type { Visit, Visitor } from '../visit.js';

const MAX_REFERENCED_FILES = 500;

/** An apps.yaml is a list of names, each with release lines. An app that it drops stays as it is. */
@Injectable()
export class AppsVisitor implements Visitor {
  constructor(private readonly git: GitVisitor) {}

  async visit(visit: Visit): Promise<void> {
    const { url, owner } = visit.source;
    const load = loaderFor(visit);
    const file = await visit.fetchFile(url, formatOf(url, 'yaml'));
    const defined = await categoriesOf(visit, load);
    const categories = defined && Object.fromEntries(defined);
    await withPacker(visit, async (packer) => {
      for await (const app of readApps(file, url, load, defined)) {
        await visit.giveWay();
        const label = formatName({ owner, name: app.name });
        if ('problems' in app) {
          for (const problem of app.problems) visit.refuse(label, problem);
          continue;
        }
        const lines = storable(app.releases.map((line) => ({ ...line, overrides: { ...line.overrides, categories } })));
        await visit.attempt(label, () => this.git.follow(visit, packer, { name: app.name, type: 'app' }, lines));
      }
    });
  }
}

/** Returns undefined if the source names no categories file and none stands beside apps.yaml. */
async function categoriesOf(visit: Visit, load: Load): Promise<Categories | undefined> {
  const { url: apps, options } = visit.source;
  const url = options.categoriesUrl ?? new URL('categories.yaml', apps).href;
  try {
    return await readCategories(await visit.fetchFile(url, formatOf(url, 'yaml')), url, load);
  } catch (error) {
    if (!options.categoriesUrl && error instanceof FetchError && error.status === 404) return undefined;
    throw error;
  }
}

/** Each file is fetched once, however many references it has. */
function loaderFor(visit: Visit): Load {
  const files = new Map<string, Promise<unknown>>();
  return (url) => {
    if (files.size >= MAX_REFERENCED_FILES && !files.has(url)) {
      throw new ShedError('source-too-large', `More than ${MAX_REFERENCED_FILES} files are referenced.`);
    }
    const content = files.get(url) ?? visit.fetchFile(url, formatOf(url, 'json')).then(({ value }) => value);
    files.set(url, content);
    return content;
  };
}

function formatOf(url: string, otherwise: 'json' | 'yaml'): 'json' | 'yaml' {
  const [, json, yaml] = /\.(?:(json)|(ya?ml))$/i.exec(URL.parse(url)?.pathname ?? '') ?? [];
  return json ? 'json' : yaml ? 'yaml' : otherwise;
}
