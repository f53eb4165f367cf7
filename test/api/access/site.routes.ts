import type { RouteTable } from './audiences.js';

export default { 'GET /api/v1/installables/:installableId': 'everyone' } satisfies RouteTable;
