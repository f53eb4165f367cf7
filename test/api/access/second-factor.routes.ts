import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/users/:user/second-factor': 'leader',
  'DELETE /api/v1/users/:user/second-factor': 'siteAdmin',
  'POST /api/v1/me/second-factor/setup': 'people',
  'POST /api/v1/me/second-factor': 'people',
  'POST /api/v1/me/second-factor/off': 'people',
  'POST /api/v1/me/second-factor/recovery-codes': 'people',
  'GET /api/v1/groups/:group/second-factor': 'leader',
  'PUT /api/v1/groups/:group/second-factor': 'leader',
  'DELETE /api/v1/groups/:group/suspensions/:user': 'leader',
} satisfies RouteTable;
