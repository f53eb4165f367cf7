/** People paste repositories and workflows in many spellings. These functions give each the one that a job's claims have. */
import { ShedError } from '../../formats/errors/shed-error.js';
import type { CiProvider } from '../../platform/config/issuers.js';
import type { KnownIssuer } from './issuers.js';
import type { NewTrust } from './trusted-publishers.schemas.js';

const GITHUB_WORKFLOWS = '.github/workflows/';

export function readRepository(
  issuers: readonly KnownIssuer[],
  { provider, repository: given }: NewTrust,
): { issuer: KnownIssuer; repository: string } {
  const text = given.toLowerCase().replace(/(\.git)?\/?$/, '');
  const isUrl = /^https?:\/\//.test(text);
  const known = issuers.filter((issuer) => issuer.provider === provider);
  const issuer = known.find(({ site }) => !isUrl || text.startsWith(`${site.toLowerCase()}/`));
  if (!issuer) {
    const sites = [...new Set(known.map(({ site }) => site))].join(' and ');
    const accepted = sites ? `${provider} jobs only from ${sites}` : `no ${provider} jobs`;
    throw ShedError.at(isUrl ? 'repository' : 'provider', 'unknown-issuer', `This shed accepts ${accepted}.`);
  }
  const repository = isUrl ? text.slice(issuer.site.length + 1) : text;
  const steps = repository.split('/');
  const isPath = steps.length > 1 && steps.every((step) => /^(?!(\.+|-)$)[\w.-]+$/.test(step));
  if (isPath && (provider === 'gitlab' || steps.length === 2)) return { issuer, repository };
  throw ShedError.at(
    'repository',
    'invalid-request',
    `"${given}" is not a repository. Write it like my-lab/tools, or give its URL.`,
  );
}

export function readWorkflow(provider: CiProvider, given: string | undefined): string {
  const path = given?.replaceAll('\\', '/').replace(/^\.?\//, '');
  if (provider === 'gitlab') {
    if (path === undefined || /^[^@:]+\.ya?ml$/.test(path)) return path ?? '.gitlab-ci.yml';
    throw ShedError.at(
      'workflow',
      'invalid-request',
      'The workflow must be a YAML file of the project, such as .gitlab-ci.yml.',
    );
  }
  const file = path?.startsWith(GITHUB_WORKFLOWS) ? path.slice(GITHUB_WORKFLOWS.length) : path;
  if (file && /^[^/]+\.ya?ml$/.test(file)) return GITHUB_WORKFLOWS + file;
  throw ShedError.at(
    'workflow',
    'invalid-request',
    `Name the workflow's file in ${GITHUB_WORKFLOWS}, such as publish.yml.`,
  );
}
