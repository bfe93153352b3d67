import { hostname } from 'node:os';
import { pino } from 'pino';

/** The first is the default. */
export const LOG_LEVELS = ['warn', 'silent', 'fatal', 'error', 'info', 'debug', 'trace'];

/** One JSON object a line, on standard error. Errors go in through `loggable`, and nothing that a user sent goes in at all. */
export const log = pino(
  {
    // Read here, so that every thread has it. A wrong value is refused where the environment is checked.
    level: LOG_LEVELS.find((level) => level === process.env.ZHONGKAO_LOG_LEVEL) ?? LOG_LEVELS[0],
    base: { host: hostname(), pid: process.pid },
    messageKey: 'message',
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  process.stderr,
);
