import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { Settings } from '../../platform/config/settings.js';
import { Does } from '../../platform/http/contract.js';
import { PACKAGE_VERSION } from '../../platform/package.js';
import { Access } from '../access/access.decorators.js';

export const AboutView = z
  .object({
    software: z.literal('galaxy-shed'),
    version: z.string(),
    url: z.string().describe('The public URL'),
    signup: z.enum(['open', 'closed']),
    requireLogin: z.boolean(),
    requireReview: z.boolean(),
    passwords: z.boolean().describe('If false, only the account `admin` signs in with a password'),
    providers: z.array(z.string()).describe('Those that one can sign in with, such as `github`'),
    providerDetails: z.array(
      z.object({ name: z.string(), label: z.string(), signup: z.enum(['open', 'groups', 'closed']) }),
    ),
    mail: z.boolean().describe('Whether it sends mail, so that an address can be verified and a password reset'),
    contact: z.string().nullable().describe('How to reach its operator: an e-mail address, a URL or a few words'),
    limits: z.object({
      uploadBytes: z.int(),
      unpackedBytes: z.int(),
      entries: z.int(),
      parsedFileBytes: z.int(),
      macroNodes: z.int(),
    }),
  })
  .meta({ id: 'About' });

export type AboutView = z.infer<typeof AboutView>;

@Controller()
export class AboutController {
  constructor(private readonly settings: Settings) {}

  @Get('api/v1/about')
  @Access('open')
  @Does('Describe this shed', AboutView)
  about(): AboutView {
    const { url, signupOpen, limits, env } = this.settings;
    return {
      software: 'galaxy-shed',
      version: PACKAGE_VERSION,
      url,
      signup: signupOpen ? 'open' : 'closed',
      requireLogin: env.SHED_REQUIRE_LOGIN,
      requireReview: env.SHED_REQUIRE_REVIEW,
      passwords: this.settings.passwordsOn,
      providers: this.settings.providers.map(({ name }) => name),
      providerDetails: this.settings.providers.map(({ name, label, signup }) => ({ name, label, signup })),
      mail: env.SHED_SMTP_URL !== undefined,
      contact: env.SHED_CONTACT ?? null,
      limits,
    };
  }
}
