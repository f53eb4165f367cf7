import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/changes': 'everyone',
  'GET /api/v1/changes.atom': 'everyone',
} satisfies RouteTable;
