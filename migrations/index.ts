import type { Migration } from '../src/platform/database/connection.js';
import { Registry1797811200000 } from './1797811200000-registry.js';
import { ToolShedCategories1797811200001 } from './1797811200001-tool-shed-categories.js';
import { Imports1797811200010 } from './1797811200010-imports.js';
import { ChangeFeed1797811200011 } from './1797811200011-change-feed.js';
import { Standards1797811200020 } from './1797811200020-standards.js';
import { Catalogue1797811200030 } from './1797811200030-catalogue.js';
import { Sources1797811200040 } from './1797811200040-sources.js';
import { TypedEvents1798070400000 } from './1798070400000-typed-events.js';
import { SignatureStates1798156800000 } from './1798156800000-signature-states.js';
import { WebhookPauses1798156800001 } from './1798156800001-webhook-pauses.js';
import { Quotas1798156800002 } from './1798156800002-quotas.js';
import { LastingRevisions1798156800003 } from './1798156800003-lasting-revisions.js';
import { VersionBumps1798675200000 } from './1798675200000-version-bumps.js';
import { TrustedPublishers1798675200001 } from './1798675200001-trusted-publishers.js';
import { WorkflowTools1798675200002 } from './1798675200002-workflow-tools.js';
import { RejectedRevisions1798761600000 } from './1798761600000-rejected-revisions.js';
import { EmptyInstallables1798761600001 } from './1798761600001-empty-installables.js';
import { Statements1798761600004 } from './1798761600004-statements.js';
import { EndedGroupTokens1798761600005 } from './1798761600005-ended-group-tokens.js';
import { SourceDryRuns1798761600006 } from './1798761600006-source-dry-runs.js';
import { Mirror1798848000001 } from './1798848000001-mirror.js';
import { Identities1798848000003 } from './1798848000003-identities.js';
import { Mail1798848000004 } from './1798848000004-mail.js';
import { SecondFactors1798848000005 } from './1798848000005-second-factors.js';
import { SearchTerms1798934400000 } from './1798934400000-search-terms.js';
import { Successors1798934400002 } from './1798934400002-successors.js';
import { Deltas1798934400003 } from './1798934400003-deltas.js';
import { TransparencyLog1799020800000 } from './1799020800000-transparency-log.js';

/** They run at every start. One that has been released is never edited. */
export const MIGRATIONS: Migration[] = [
  Registry1797811200000,
  ToolShedCategories1797811200001,
  Imports1797811200010,
  ChangeFeed1797811200011,
  Standards1797811200020,
  Catalogue1797811200030,
  Sources1797811200040,
  TypedEvents1798070400000,
  SignatureStates1798156800000,
  WebhookPauses1798156800001,
  Quotas1798156800002,
  LastingRevisions1798156800003,
  VersionBumps1798675200000,
  TrustedPublishers1798675200001,
  WorkflowTools1798675200002,
  RejectedRevisions1798761600000,
  EmptyInstallables1798761600001,
  Statements1798761600004,
  EndedGroupTokens1798761600005,
  SourceDryRuns1798761600006,
  Mirror1798848000001,
  Identities1798848000003,
  Mail1798848000004,
  SecondFactors1798848000005,
  SearchTerms1798934400000,
  Successors1798934400002,
  Deltas1798934400003,
  TransparencyLog1799020800000,
];
