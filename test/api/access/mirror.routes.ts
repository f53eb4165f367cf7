import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/mirror': 'siteAdmin',
  'GET /api/v1/mirror/repositories': 'siteAdmin',
  'POST /api/v1/mirror/fetches': 'siteAdmin',
  'DELETE /api/v1/mirror/misses': 'siteAdmin',
  'POST /api/v1/mirror/released-names': 'siteAdmin',
} satisfies RouteTable;
