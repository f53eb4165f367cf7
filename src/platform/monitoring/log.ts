import type { LoggerService } from '@nestjs/common';
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Settings } from '../config/settings.js';

const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

/** One JSON object a line, on standard output. If nobody reads them, lines are dropped rather than requests held up. */
export function createLog({ env }: Settings): Logger {
  return pino(
    { level: env.SHED_LOG_LEVEL, timestamp: stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    destination({ sync: false, maxLength: MAX_BACKLOG_BYTES }),
  );
}

/** Sends what Nest and our own `Logger` calls say to the same log. A message may be an object with a `msg`. */
export function forNest(log: Logger): LoggerService {
  return {
    // Nest's own list of every route that it mapped.
    log: () => undefined,
    warn: (message: unknown) => log.warn(message),
    error: (message: unknown) => log.error(message),
    fatal: (message: unknown) => log.fatal(message),
  };
}
