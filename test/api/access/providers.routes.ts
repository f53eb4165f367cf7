import type { RouteTable } from './audiences.js';

export default {
  'POST /api/v1/auth/sign-up': 'always',
  'POST /api/v1/identities': 'people',
  'GET /api/v1/users/:user/identities': 'leader',
  'DELETE /api/v1/users/:user/identities/:identity': 'leader',
} satisfies RouteTable;
