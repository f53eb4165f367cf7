// Loaded into our server with --import. It takes the transparency log out, to show what that costs.
import { LogWriter } from '../../dist/src/feeds/log/log-writer.js';
import { LogService } from '../../dist/src/feeds/log/log.service.js';
import { ShedError } from '../../dist/src/formats/errors/shed-error.js';

function replace(prototype, name, method) {
  if (!Object.hasOwn(prototype, name)) throw new Error(`${name} is gone, so the log cannot be taken out.`);
  prototype[name] = method;
}

replace(LogWriter.prototype, 'logPublished', async () => {});
replace(LogService.prototype, 'status', () => Promise.reject(new ShedError('not-found', 'There is no log.')));
