import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/installables/:installableId': 'everyone',
  'GET /cli/shed': 'always',
  'GET /cli/shed.sha256': 'always',
} satisfies RouteTable;
