/** A checkpoint states a log's size and root hash. It is a C2SP `tlog-checkpoint` in a `signed-note`, with Ed25519. */
import { createHash, createPrivateKey, createPublicKey, type KeyObject, randomBytes, sign, verify } from 'node:crypto';

export interface TreeHead {
  size: number;
  root: Buffer;
}

/** A view is what a log showed at one moment: its public key, and a checkpoint that this key has signed. */
export interface LogView {
  key: string;
  checkpoint: string;
}

const ED25519 = Buffer.of(1);
// DER wraps the 32 bytes of an Ed25519 key in these fixed beginnings.
const DER_OF_SEED = Buffer.from('302e020100300506032b657004220420', 'hex');
const DER_OF_PUBLIC_KEY = Buffer.from('302a300506032b6570032100', 'hex');

const PUBLIC_KEY = /^([^\s+]+)\+([0-9a-f]{8})\+([A-Za-z0-9+/]{44})$/;
const SECRET_PREFIX = 'PRIVATE+KEY+';
const HEAD = /^([^\n]+)\n(0|[1-9]\d{0,14})\n([A-Za-z0-9+/]{43}=)\n/;

/** A signer holds a log's secret. Its name is the first line of each checkpoint. */
export class Signer {
  /** The public key has the form `NAME+ID+BASE64` that Go's `note` package reads. */
  readonly key: string;
  private readonly id: Buffer;
  private readonly privateKey: KeyObject;

  constructor(
    readonly name: string,
    readonly seed: Buffer = randomBytes(32),
  ) {
    this.privateKey = createPrivateKey({ key: Buffer.concat([DER_OF_SEED, seed]), format: 'der', type: 'pkcs8' });
    const der = createPublicKey(this.privateKey).export({ format: 'der', type: 'spki' });
    const typed = Buffer.concat([ED25519, der.subarray(DER_OF_PUBLIC_KEY.length)]);
    this.id = idOf(name, typed);
    this.key = `${name}+${this.id.toString('hex')}+${typed.toString('base64')}`;
  }

  /** Returns undefined if the secret is damaged. */
  static from(secret: string): Signer | undefined {
    const [, name = '', , encoded] = PUBLIC_KEY.exec(secret.slice(SECRET_PREFIX.length)) ?? [];
    const signer = encoded === undefined ? undefined : new Signer(name, Buffer.from(encoded, 'base64').subarray(1));
    return signer?.secret === secret ? signer : undefined;
  }

  get secret(): string {
    const typed = Buffer.concat([ED25519, this.seed]);
    return `${SECRET_PREFIX}${this.name}+${this.id.toString('hex')}+${typed.toString('base64')}`;
  }

  /** Ed25519 draws no random number, so every instance gives one head the same checkpoint. */
  sign({ size, root }: TreeHead): LogView {
    const text = `${this.name}\n${size}\n${root.toString('base64')}\n`;
    const signature = Buffer.concat([this.id, sign(null, Buffer.from(text), this.privateKey)]);
    return { key: this.key, checkpoint: `${text}\n— ${this.name} ${signature.toString('base64')}\n` };
  }
}

/** Returns the parts of a public key, or undefined if the text is none. */
export function readKey(key: string): { name: string; id: Buffer; bytes: Buffer } | undefined {
  const [, name, id = '', encoded = ''] = PUBLIC_KEY.exec(key) ?? [];
  const typed = Buffer.from(encoded, 'base64');
  if (name === undefined || typed[0] !== ED25519[0] || idOf(name, typed).toString('hex') !== id) return undefined;
  return { name, id: Buffer.from(id, 'hex'), bytes: typed.subarray(1) };
}

/** Returns what the checkpoint states, or undefined unless the key has signed it. Other signers are passed over. */
export function headOf({ key, checkpoint }: LogView): TreeHead | undefined {
  const verifier = readKey(key);
  const text = checkpoint.slice(0, checkpoint.lastIndexOf('\n\n') + 1);
  const [, origin, size = '', root = ''] = HEAD.exec(text) ?? [];
  if (!verifier || origin !== verifier.name) return undefined;
  const publicKey = { key: Buffer.concat([DER_OF_PUBLIC_KEY, verifier.bytes]), format: 'der', type: 'spki' } as const;
  const isSigned = checkpoint
    .slice(text.length)
    .split('\n')
    .filter((line) => line.startsWith(`— ${verifier.name} `))
    .map((line) => Buffer.from(line.slice(line.lastIndexOf(' ') + 1), 'base64'))
    .some(
      (each) => each.subarray(0, 4).equals(verifier.id) && verify(null, Buffer.from(text), publicKey, each.subarray(4)),
    );
  return isSigned ? { size: Number(size), root: Buffer.from(root, 'base64') } : undefined;
}

function idOf(name: string, typedKey: Buffer): Buffer {
  return createHash('sha256').update(`${name}\n`).update(typedKey).digest().subarray(0, 4);
}
