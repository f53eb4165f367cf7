import { systemCodeOf } from '../platform/errors/shed-error.js';
import { run } from './program.js';

// `shed cat ... | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') throw error;
  process.exit();
});

await run(process.argv);
