import type { RouteTable } from './audiences.js';

const REPOSITORY = '/api/repositories/:installableId';

export default {
  'GET /api/repositories/get_ordered_installable_revisions': 'everyone',
  'GET /api/repositories/get_repository_revision_install_info': 'everyone',
  'GET /api/repositories/install_info': 'everyone',
  'GET /api/repositories/updates': 'everyone',
  'GET /repository/get_required_repo_info_dict': 'everyone',
  'POST /repository/get_required_repo_info_dict': 'everyone',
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
} satisfies RouteTable;
