import type { RouteTable } from './audiences.js';

const REPOSITORY = '/api/repositories/:installableId';

export default {
  'GET /api/repositories/get_ordered_installable_revisions': 'everyone',
  'GET /api/repositories/get_repository_revision_install_info': 'everyone',
  'GET /api/repositories/install_info': 'everyone',
  'GET /api/repositories/updates': 'everyone',
  // Galaxy sends these without its credential. protocols/closed-shed.test.ts shows what a closed shed answers.
  'GET /repository/get_required_repo_info_dict': 'always',
  'POST /repository/get_required_repo_info_dict': 'always',
  'GET /repository/previous_changeset_revisions': 'everyone',
  'GET /repository/next_installable_changeset_revision': 'everyone',
  'GET /repository/updated_changeset_revisions': 'everyone',
  'GET /repository/get_ctx_rev': 'everyone',
  'GET /repository/get_changeset_revision_and_ctx_rev': 'everyone',
  'GET /repository/get_repository_dependencies': 'everyone',
  'GET /repository/get_tool_dependencies': 'everyone',
  'GET /repository/get_repository_type': 'everyone',
  'GET /repository/status_for_installed_repository': 'everyone',

  'GET /api/repositories': 'everyone',
  'GET /api/tools': 'everyone',
  'GET /api/categories': 'everyone',
  'POST /api/categories': 'publishers',
  'GET /api/categories/deleted': 'everyone',
  'GET /api/categories/:categoryId': 'everyone',
  'GET /api/categories/:categoryId/repositories': 'everyone',

  [`GET ${REPOSITORY}`]: 'everyone',
  [`GET ${REPOSITORY}/metadata`]: 'everyone',
  'GET /api/repository_revisions/:revisionId': 'everyone',
  'GET /repository/download': 'everyone',
  'GET /repos/:owner/:name/archive/:file': 'everyone',
  'GET /repository/static/images/:installableId/*path': 'everyone',

  'POST /api/repositories': 'publishers',
  [`PUT ${REPOSITORY}`]: 'maintainers',
  [`POST ${REPOSITORY}/changeset_revision`]: 'maintainers',
  [`PUT ${REPOSITORY}/deprecated`]: 'maintainers',
  [`DELETE ${REPOSITORY}/deprecated`]: 'maintainers',
  [`GET ${REPOSITORY}/allow_push`]: 'insiders',
  [`POST ${REPOSITORY}/allow_push/:grantee`]: 'leader',
  [`DELETE ${REPOSITORY}/allow_push/:grantee`]: 'leader',
  [`GET ${REPOSITORY}/admins`]: 'insiders',
  [`POST ${REPOSITORY}/admins/:grantee`]: 'leader',
  [`DELETE ${REPOSITORY}/admins/:grantee`]: 'leader',

  'GET /api/version': 'always',
  'PUT /api/tools/build_search_index': 'siteAdmin',
  'GET /api/authenticate/baseauth': 'always',
  'GET /api/users': 'everyone',
  'POST /api/users': 'siteAdmin',
  'GET /api/users/current': 'signedIn',
  'GET /api/users/:userId': 'everyone',
} satisfies RouteTable;
