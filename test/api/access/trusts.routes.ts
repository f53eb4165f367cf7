import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/owners/:owner/trusts': 'members',
  'POST /api/v1/owners/:owner/trusts': 'leader',
  'DELETE /api/v1/owners/:owner/trusts/:trust': 'leader',
  'GET /api/v1/owners/:owner/trust-settings': 'members',
  'PATCH /api/v1/owners/:owner/trust-settings': 'leader',
  'POST /api/v1/job-tokens': 'always',
  'POST /api/v1/job-tokens/renewals': 'always',
} satisfies RouteTable;
