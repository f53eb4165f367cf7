import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import { ShedError } from '../formats/errors/shed-error.js';
import { sha256Of } from '../formats/files.js';
import { Does } from '../platform/http/contract.js';
import { type Download, sendDownload } from '../platform/http/downloads.js';
import { PACKAGE_ROOT } from '../platform/package.js';
import { Access } from '../registry/access/access.decorators.js';

const NAME = 'shed';
const BUILT = join(PACKAGE_ROOT, 'dist', NAME);

/** Serves the one-file command. Its routes are open under SHED_REQUIRE_LOGIN too, because people sign in with it. */
@Controller('cli')
export class CommandController {
  // The file is read at the start, so that a build beside a running shed cannot part it from its sha256.
  private readonly built = existsSync(BUILT) ? downloadOf(readFileSync(BUILT)) : undefined;

  @Get(NAME)
  @Access('open')
  @Does('Download the client commands of `shed`, as one file that needs only Node', 'application/octet-stream')
  download(@Res() response: Response): Promise<void> {
    return sendDownload(response, this.command());
  }

  @Get(`${NAME}.sha256`)
  @Access('open')
  @Does("Get the command's sha256, as `sha256sum -c` reads it", 'text/plain')
  checksum(@Res() response: Response): void {
    const { sha256, name } = this.command();
    response.type('text').send(`${sha256}  ${name}\n`);
  }

  private command(): Download {
    if (!this.built) throw new ShedError('not-found', 'The command is not built. Run `npm run build`.');
    return this.built;
  }
}

function downloadOf(bytes: Buffer): Download {
  return {
    name: NAME,
    sha256: sha256Of(bytes),
    size: bytes.length,
    open: (range) => Promise.resolve(Readable.from(range ? bytes.subarray(range.start, range.end + 1) : bytes)),
  };
}
