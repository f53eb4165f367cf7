/** In the one-file command, this module stands in for each of the server's, so that importing one fails. */
import { ShedError } from '../formats/errors/shed-error.js';

throw new ShedError('server-missing', 'This copy of shed has only the client commands.');
