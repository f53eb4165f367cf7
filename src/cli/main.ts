import { systemCodeOf } from '../formats/errors/shed-error.js';
import { run } from './program.js';

// `shed cat ... | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') throw error;
  process.exit();
});

// Node ends without a word when it is left with nothing but a promise that never settles.
function reportStall(): void {
  process.stderr.write('error: The command came to a stop before it was done. This is a bug in it. [internal-error]\n');
  process.exitCode = 1;
}

process.once('beforeExit', reportStall);
await run(process.argv);
process.off('beforeExit', reportStall);
