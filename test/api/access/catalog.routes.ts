import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/changes': 'everyone',
  'GET /api/v1/changes.atom': 'everyone',
  'POST /api/v1/locks/resolve': 'everyone',
  'POST /api/v1/locks/check': 'everyone',
  'PUT /api/v1/owners/:owner/controller': 'siteAdmin',
} satisfies RouteTable;
