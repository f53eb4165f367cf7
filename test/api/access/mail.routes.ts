import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/mail': 'siteAdmin',
  'POST /api/v1/mail/test': 'siteAdmin',
  'GET /api/v1/users/:user/mailbox': 'leader',
  'PATCH /api/v1/users/:user/mailbox': 'leader',
  'POST /api/v1/address-verifications': 'people',
  'POST /api/v1/address-verifications/confirmation': 'people',
  'POST /api/v1/password-resets': 'always',
  'POST /api/v1/password-resets/preview': 'always',
  'POST /api/v1/password-resets/confirmation': 'always',
} satisfies RouteTable;
