import type { Migration } from '../src/platform/database/database.js';
import { Registry1797811200000 } from './1797811200000-registry.js';
import { ToolShedCategories1797811200001 } from './1797811200001-tool-shed-categories.js';

/** They run at every start. One that has been released is never edited. */
export const MIGRATIONS: Migration[] = [Registry1797811200000, ToolShedCategories1797811200001];
