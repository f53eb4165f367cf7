import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/installables/:installableId': 'everyone',
  'GET /robots.txt': 'always',
  'GET /sitemap.xml': 'everyone',
  'GET /cli/shed': 'always',
  'GET /cli/shed.sha256': 'always',
} satisfies RouteTable;
