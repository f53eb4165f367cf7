import { resolve } from 'node:path';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Limits } from '../../formats/limits.js';
import { isLoopback } from '../../formats/shed-url.js';
import { type ProviderSettings, readProviders } from './sign-in.js';
import { Variables } from './variables.js';

const MIB = 1024 * 1024;

export type Environment = Readonly<Record<string, string | undefined>>;

/** The settings are the checked environment, with the values that are derived from it. */
export class Settings {
  readonly env: Readonly<Variables>;
  /** The public URL has no trailing slash. */
  readonly url: string;
  readonly dataDir: string;
  /** This says whether anyone may create an account with a password. Each provider has its own `signup`. */
  readonly signupOpen: boolean;
  readonly passwordsOn: boolean;
  readonly providers: readonly ProviderSettings[];
  readonly limits: Limits;
  /** Imports have wider limits, because another shed has already accepted what they bring. */
  readonly importLimits: Limits;

  constructor(environment: Environment) {
    const env = (this.env = parse(environment));
    this.url = env.SHED_URL ?? `http://localhost:${env.SHED_PORT}`;
    this.dataDir = resolve(env.SHED_DATA_DIR);
    const signup = env.SHED_SIGNUP ?? (isLoopback(new URL(this.url).hostname) ? 'open' : 'closed');
    this.passwordsOn = env.SHED_PASSWORDS === 'on';
    this.signupOpen = signup === 'open' && this.passwordsOn;
    this.providers = readProviders(environment, env, signup);
    this.limits = {
      uploadBytes: env.SHED_MAX_UPLOAD_MIB * MIB,
      unpackedBytes: env.SHED_MAX_UNPACKED_MIB * MIB,
      entries: env.SHED_MAX_ENTRIES,
      parsedFileBytes: env.SHED_MAX_PARSED_FILE_MIB * MIB,
      macroNodes: env.SHED_MAX_MACRO_NODES,
    };
    const bytes = env.SHED_MAX_IMPORT_MIB * MIB;
    this.importLimits = {
      ...this.limits,
      uploadBytes: bytes,
      unpackedBytes: bytes,
      entries: 10 * env.SHED_MAX_ENTRIES,
    };
  }
}

function parse(environment: Environment): Variables {
  // Compose files and unit files often pass an unset variable on as an empty one.
  const given = Object.entries(environment).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const result = Variables.safeParse(Object.fromEntries(given));
  if (!result.success) {
    const problems = result.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`);
    throw new ShedError('invalid-setting', `${problems.join('; ')}.`);
  }
  for (const provider of ['GITHUB', 'GOOGLE'] as const) {
    const [id, secret] = [`SHED_${provider}_CLIENT_ID`, `SHED_${provider}_CLIENT_SECRET`] as const;
    if (!result.data[id] !== !result.data[secret]) {
      throw new ShedError('invalid-setting', `${id} and ${secret} must be set together.`);
    }
  }
  const s3 = ['SHED_S3_URL', 'SHED_S3_ACCESS_KEY_ID', 'SHED_S3_SECRET_ACCESS_KEY'] as const;
  const unset = s3.filter((name) => !result.data[name]);
  // A bucket needs no key, because the AWS SDK has other ways to credentials.
  if (unset.length > 0 && (result.data.SHED_S3_ACCESS_KEY_ID ?? result.data.SHED_S3_SECRET_ACCESS_KEY)) {
    throw new ShedError('invalid-setting', `To keep blobs in S3, ${unset.join(' and ')} must be set too.`);
  }
  return result.data;
}
