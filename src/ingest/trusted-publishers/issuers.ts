import { Injectable } from '@nestjs/common';
import { decodeJwt, errors, type JWTPayload, jwtVerify } from 'jose';
import { z } from 'zod';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { plainUrl } from '../../formats/shed-url.js';
import type { Issuer } from '../../platform/config/issuers.js';
import { Settings } from '../../platform/config/settings.js';
import { type FetchJson, jsonFetcherFor } from './fetch-json.js';
import { IssuerKeys } from './issuer-keys.js';
import { type Job, readJob } from './jobs.js';

export interface Identity {
  /** No two identity tokens have the same id. */
  id: string;
  expiresAt: Date;
  job: Job;
}

export type RepositoryIds = Pick<Job, 'repositoryId' | 'namespaceId'>;

export interface KnownIssuer extends Issuer {
  fetchJson: FetchJson;
  keys: IssuerKeys;
}

const CHECKS = { algorithms: ['RS256'], requiredClaims: ['exp', 'jti', 'aud'], clockTolerance: 30 };

const Numbered = z.object({ id: z.int().transform(String) });
const REPOSITORIES = {
  github: Numbered.extend({ full_name: z.string(), owner: Numbered }).transform(({ id, full_name, owner }) => {
    return { path: full_name, repositoryId: id, namespaceId: owner.id };
  }),
  gitlab: Numbered.extend({ path_with_namespace: z.string(), namespace: Numbered }).transform((project) => {
    return { path: project.path_with_namespace, repositoryId: project.id, namespaceId: project.namespace.id };
  }),
};

/** The issuers of SHED_TRUSTED_ISSUERS are the only servers that this module asks anything. */
@Injectable()
export class Issuers {
  readonly all: readonly KnownIssuer[];

  constructor(private readonly settings: Settings) {
    this.all = settings.env.SHED_TRUSTED_ISSUERS.map((issuer) => {
      const fetchJson = jsonFetcherFor(issuer, settings);
      return { ...issuer, fetchJson, keys: new IssuerKeys(issuer.url, fetchJson) };
    });
  }

  async verify(token: string): Promise<Identity> {
    const [issuer, claims] = await this.checkSignature(token).catch((error: unknown) => {
      throw error instanceof errors.JOSEError ? invalid(faultOf(error)) : error;
    });
    // A token for several audiences could be brought here by any of the others.
    const audiences = [claims.aud].flat().map(String);
    if (audiences.length === 0 || audiences.some((audience) => plainUrl(audience) !== this.settings.url)) {
      throw invalid(`is for ${audiences.join(' and ')}, but must be for this shed's public URL, ${this.settings.url}`);
    }
    const id = sha256Of(JSON.stringify([issuer.url, claims.jti]));
    return { id, expiresAt: new Date(Number(claims.exp) * 1000), job: readJob(issuer, claims) };
  }

  /** Asks the provider, without a credential, for the ids of a public repository. */
  async lookUpIds({ provider, site, api, fetchJson }: KnownIssuer, path: string): Promise<RepositoryIds> {
    const url = provider === 'github' ? `${api}/repos/${path}` : `${api}/projects/${encodeURIComponent(path)}`;
    const { path: now, ...ids } = await fetchJson(url, REPOSITORIES[provider]).catch((error: unknown) => {
      if (!(error instanceof FetchError)) throw error;
      const detail = error.status === 404 ? `${site} shows no public repository ${path}.` : error.message;
      throw ShedError.at('repository', 'unknown-repository', detail);
    });
    if (now.toLowerCase() === path) return ids;
    throw ShedError.at(
      'repository',
      'unknown-repository',
      `${path} has moved to ${now}, which is the name that its jobs give.`,
    );
  }

  private async checkSignature(token: string): Promise<[KnownIssuer, JWTPayload]> {
    const { iss } = decodeJwt(token);
    const issuer = this.all.find(({ url }) => url === iss);
    if (issuer) return [issuer, (await jwtVerify(token, issuer.keys.find, CHECKS)).payload];
    throw invalid(`is from ${JSON.stringify(iss ?? '').slice(0, 200)}, which SHED_TRUSTED_ISSUERS does not name`);
  }
}

function faultOf(error: errors.JOSEError): string {
  if (error instanceof errors.JWTExpired) return 'has expired';
  if (error instanceof errors.JWTClaimValidationFailed) {
    return error.claim === 'nbf' ? "is not valid yet, by the shed's clock" : `has no usable ${error.claim}`;
  }
  if (error instanceof errors.JWTInvalid || error instanceof errors.JWSInvalid) return 'is not a JWT';
  return 'is not signed by a key of its issuer';
}

function invalid(fault: string): ShedError {
  return new ShedError('invalid-identity', `The identity token ${fault}.`);
}
