import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, type OperationObject, SwaggerModule } from '@nestjs/swagger';
import { contentSecurityPolicy } from 'helmet';
import { jsonSchemaOf, LISTED_AS, NAMED_SCHEMAS, writeDescriptions } from '../http/contract.js';
import { Problem } from '../http/fields.js';
import { PACKAGE_VERSION } from '../package.js';

export const DOCS_PATH = '/api/v1/docs';

const PAGE_POLICY = {
  defaultSrc: "'self'",
  imgSrc: "'self' data:",
  styleSrc: "'self' 'unsafe-inline'",
  frameAncestors: "'none'",
};

/** Serves the document and a page to browse it. They describe the software, so they need no credential. */
export function serveOpenApi(app: INestApplication, url: string): void {
  app.use(DOCS_PATH, contentSecurityPolicy({ useDefaults: false, directives: PAGE_POLICY }));
  SwaggerModule.setup(DOCS_PATH, app, () => describeApi(app, url), {
    jsonDocumentUrl: '/api/v1/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Galaxy Shed API',
    // With a validator set, as it is by default, the page would send the document's address to a public service.
    swaggerOptions: { validatorUrl: null },
  });
}

export function describeApi(app: INestApplication, url: string): OpenAPIObject {
  writeDescriptions();
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Galaxy Shed')
    .setDescription("A registry of Galaxy tools. Each route's `x-access` names its rule; see docs/authors/accounts.md.")
    .setVersion(PACKAGE_VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer(url)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'A JWT or an API token' })
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (controller, method) =>
      `${LISTED_AS.get(controller) ?? controller.replace(/Controller$/, '')}_${method}`,
  });

  const problem = {
    description: 'A problem',
    content: { 'application/problem+json': { schema: jsonSchemaOf(Problem) } },
  };
  const uses = new Map<string, number>();
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const operation of Object.values(methods) as OperationObject[]) {
      // The guard reads most path parameters, so Nest does not know of them.
      const inPath = Array.from(path.matchAll(/{(\w+)}/g), ([, name = '']) => {
        return { name, in: 'path' as const, required: true, schema: { type: 'string' } };
      });
      const others = operation.parameters?.filter((parameter) => !('in' in parameter) || parameter.in !== 'path');
      operation.parameters = [...inPath, ...(others ?? [])];
      operation.responses.default ??= problem;
      // A controller with two prefixes gives each operation id twice, so the repeats are numbered.
      const { operationId: id = '' } = operation;
      const use = (uses.get(id) ?? 0) + 1;
      uses.set(id, use);
      if (use > 1) operation.operationId = `${id}_${use}`;
    }
  }
  return { ...document, components: { ...document.components, schemas: NAMED_SCHEMAS } };
}
