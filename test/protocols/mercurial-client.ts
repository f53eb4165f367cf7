import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';

export const NULL = '0'.repeat(40);

/** Applies a delta. hg misreads a manifest's delta unless its hunks are whole lines. */
export function patched(base: Buffer, delta: Buffer, wholeLines = false) {
  const parts: Buffer[] = [];
  let copied = 0;
  for (let at = 0; at < delta.length;) {
    const [start, end, length] = [0, 4, 8].map((offset) => delta.readInt32BE(at + offset)) as [number, number, number];
    const bytes = delta.subarray(at + 12, (at += 12 + length));
    if (start < copied || end < start || end > base.length || at > delta.length)
      throw new Error('A hunk does not fit.');
    if (wholeLines && [base[start - 1], base[end - 1], bytes.at(-1)].some((byte) => (byte ?? 10) !== 10)) {
      throw new Error('A hunk cuts a line.');
    }
    parts.push(base.subarray(copied, start), bytes);
    copied = end;
  }
  return Buffer.concat([...parts, base.subarray(copied)]);
}

/** Enough of hg to pull. It shares no code with the shed, and checks every node against its text as hg does. */
export class HgClient {
  readonly changesets: string[] = [];
  /** The bytes of all bundles so far, as they were sent. */
  received = 0;
  private readonly texts = new Map([[NULL, Buffer.alloc(0)]]);

  constructor(
    private readonly url: string,
    private readonly headers: Record<string, string> = {},
  ) {}

  /** Sends the arguments in headers of 100 characters. */
  request(command: string, args: Record<string, string> = {}, init: RequestInit = {}) {
    const parts = new URLSearchParams(args).toString().match(/.{1,100}/g) ?? [];
    const headers = {
      ...this.headers,
      ...Object.fromEntries(parts.map((part, index) => [`X-HgArg-${index + 1}`, part])),
    };
    return fetch(`${this.url}?cmd=${command}`, { headers, ...init });
  }

  async ask(command: string, args?: Record<string, string>) {
    return (await this.answer(command, args)).toString();
  }

  /** Returns the paths whose revisions were sent. */
  async pull(head?: string) {
    const common = this.changesets.at(-1) ?? NULL;
    const bundle = await this.answer('getbundle', { common, ...(head && { heads: head }) });
    this.received += bundle.length;
    let rest = inflateSync(bundle);
    const chunk = () => {
      const length = rest.readInt32BE();
      const content = length === 0 ? undefined : rest.subarray(4, length);
      rest = rest.subarray(length || 4);
      return content;
    };
    this.changesets.push(...this.addGroup(chunk));
    this.addGroup(chunk, true);
    const paths: string[] = [];
    for (let path; (path = chunk());) {
      paths.push(path.toString());
      if (this.addGroup(chunk).length === 0) throw new Error(`The group of ${path} is empty.`);
    }
    if (rest.length > 0) throw new Error('Bytes follow the changegroup.');
    return paths;
  }

  /** The files of the newest changeset. An executable one has a `*` after its path. */
  checkout() {
    const manifest = this.text(this.text(this.changesets.at(-1)!).toString().slice(0, 40)).toString();
    const lines = Array.from(manifest.matchAll(/(.+)\0(\w{40})(x?)\n/g), ([, path, node, flag]) => {
      const text = this.text(node!).toString('latin1');
      return [flag ? `${path}*` : path, text.startsWith('\x01\n') ? text.slice(text.indexOf('\x01\n', 2) + 2) : text];
    });
    return Object.fromEntries(lines);
  }

  private async answer(command: string, args?: Record<string, string>) {
    const reply = await this.request(command, args);
    const type = reply.headers.get('Content-Type');
    if (type !== 'application/mercurial-0.1') throw new Error(`${reply.status} ${type}: ${await reply.text()}`);
    return Buffer.from(await reply.arrayBuffer());
  }

  private addGroup(chunk: () => Buffer | undefined, wholeLines = false) {
    const nodes: string[] = [];
    for (let entry; (entry = chunk());) {
      const [node, first, second, link] = entry.toString('hex', 0, 80).match(/.{40}/g) as [
        string,
        string,
        string,
        string,
      ];
      const base = this.text(nodes.at(-1) ?? first);
      const text = patched(base, entry.subarray(80), wholeLines);
      const hash = createHash('sha1').update([first, second].sort().join(''), 'hex').update(text).digest('hex');
      if (hash !== node) throw new Error(`The text of ${node} has the hash ${hash}.`);
      if (link !== node && !this.changesets.includes(link)) throw new Error(`${node} belongs to no changeset.`);
      this.texts.set(node, text);
      nodes.push(node);
    }
    return nodes;
  }

  private text(node: string) {
    const text = this.texts.get(node);
    if (!text) throw new Error(`${node} was never sent.`);
    return text;
  }
}
