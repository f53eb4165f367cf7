import { posix } from 'node:path';
import type { IndexedFile } from '../files.js';
import type { Limits } from '../limits.js';
import type { DecodedText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { decodeXml } from '../xml/decode.js';
import type { XmlElement } from '../xml/element.js';
import { declaredEntities, expandEntities } from '../xml/entities.js';
import { countNodes, parseXml } from '../xml/parse.js';
import { Budget } from './budget.js';
import { Findings } from './findings.js';
import { UsedFiles } from './used-files.js';

export interface SourceText extends DecodedText {
  path: string;
}

/** A revision's files while they are read. Only paths of its index can be opened, whatever a file names. */
export class SourceFiles {
  readonly findings = new Findings();
  readonly budget: Budget;
  readonly usedFiles: UsedFiles;
  private readonly sizes: ReadonlyMap<string, number>;
  private readonly imports = new Map<string, Promise<XmlElement>>();

  constructor(
    files: readonly IndexedFile[],
    private readonly read: (path: string) => Promise<Buffer>,
    readonly limits: Limits,
  ) {
    this.sizes = new Map(files.map(({ path, size }) => [path, size]));
    this.budget = Budget.forRevision(limits);
    this.usedFiles = new UsedFiles(files, read);
  }

  /** The file that `relative` names when seen from `folder`, if the revision has it. */
  resolve(folder: string, relative: string): string | undefined {
    const path = posix.join(folder, relative);
    return !posix.isAbsolute(relative) && this.sizes.has(path) ? path : undefined;
  }

  async text(path: string): Promise<SourceText> {
    const [size, limit] = [this.sizes.get(path) ?? 0, this.limits.parsedFileBytes];
    if (size > limit) {
      throw new ContentError('archive-too-large', { path }, `The file has ${size} bytes; at most ${limit} are parsed.`);
    }
    return { path, ...decodeXml(await this.read(path)) };
  }

  /** Call before parsing a text, in any format. */
  willParse(source: SourceText): void {
    this.budget.spend('characters', source.text.length, source);
    if (source.assumed) this.findings.warn('assumed-encoding', source, `It was read as ${source.encoding}.`);
  }

  /** `externalEntities` is off for files that are rewritten later, on their own. */
  async parse(source: SourceText, { externalEntities = true } = {}): Promise<XmlElement> {
    this.willParse(source);
    const expanded = expandEntities(
      source.text,
      source.path,
      externalEntities ? await this.entityTexts(source) : undefined,
    );
    this.budget.spend('characters', Math.max(0, expanded.text.length - source.text.length), source);
    this.budget.spend('nodes', countNodes(expanded.text), source);
    return parseXml(expanded, source.path);
  }

  /** A macro file, parsed once however many tools import it. */
  imported(path: string): Promise<XmlElement> {
    const root =
      this.imports.get(path) ??
      this.text(path).then((source) => {
        if (source.assumed) this.findings.notLoaded(source, 'this file is not UTF-8, and declares no other encoding');
        return this.parse(source);
      });
    this.imports.set(path, root);
    return root;
  }

  /** Galaxy lets an entity name a file in or below the folder of the document. */
  private async entityTexts({ path, text }: SourceText): Promise<Map<string, string>> {
    const folder = posix.dirname(path);
    const texts = new Map<string, string>();
    for (const { value, external } of declaredEntities(text).values()) {
      const target = external && !posix.normalize(value).startsWith('../') ? this.resolve(folder, value) : undefined;
      if (target === undefined || texts.has(value)) continue;
      const source = await this.text(target);
      this.willParse(source);
      texts.set(value, source.text);
    }
    return texts;
  }
}
