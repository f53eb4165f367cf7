import type { IncomingMessage, ServerResponse } from 'node:http';
import { ShedError } from '../../formats/errors/shed-error.js';
import { asProblem } from '../http/problems.js';

/** Refuses a client that is silent for `seconds`. Node would close without a word, even if the shed is the slow one. */
export function watchForStall(request: IncomingMessage, response: ServerResponse, seconds: number): void {
  response.on('timeout', () => {
    if (response.headersSent) response.destroy();
    else if (!request.complete) refuse(request, response, seconds);
    // In any other case the client is waiting for the shed, as it may behind other publishes.
  });
}

function refuse(request: IncomingMessage, response: ServerResponse, seconds: number): void {
  const problem = asProblem(new ShedError('request-timeout', `Nothing more of the request came for ${seconds} s.`));
  response.writeHead(problem.status, { 'Content-Type': 'application/problem+json', Connection: 'close' });
  // The error ends whatever is reading the body, which then removes its files.
  response.end(JSON.stringify(problem), () => request.destroy(new Error('the client stalled')));
}
