import type { LoggerService } from '@nestjs/common';
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Settings } from '../config/settings.js';

const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

/** Logs one JSON object a line to standard output. If nobody reads them, lines are dropped so no request waits. */
export function createLog({ env }: Settings): Logger {
  return pino(
    { level: env.SHED_LOG_LEVEL, timestamp: stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    destination({ sync: false, maxLength: MAX_BACKLOG_BYTES }),
  );
}

/** Sends what Nest and our own `Logger` calls say to the same log. A message may be an object with a `msg`. */
export function forNest(log: Logger): LoggerService {
  return {
    // Nest uses this level to list every route that it has mapped, which is only noise.
    log: () => undefined,
    warn: (message: unknown) => log.warn(message),
    error: (message: unknown) => log.error(message),
    fatal: (message: unknown) => log.fatal(message),
  };
}
