import type { RouteTable } from './audiences.js';

export default {
  'GET /repos/:owner/:name': 'everyone',
  // A push changes nothing: it is only told how to publish.
  'POST /repos/:owner/:name': 'everyone',
} satisfies RouteTable;
