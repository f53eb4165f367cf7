import { Controller, Get, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { DownloadsService } from '../../discovery/downloads/downloads.service.js';
import { writeBibtex } from '../../formats/citation/write-bibtex.js';
import { writeCff } from '../../formats/citation/write-cff.js';
import { writeCsl } from '../../formats/citation/write-csl.js';
import { chooseFile } from '../../formats/environment/choose-file.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { tagOf } from '../../formats/version-tags.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { sendText, ThePace } from '../../platform/http/paced-replies.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { PRIVATE } from '../../registry/access/visibility.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { describeAbsence, lookUpRevisions } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { TheRevision } from '../../registry/revisions/the-revision.js';
import { ociRepositoryOf, trsIdOf, trsUrl, withTrsIds } from '../addresses.js';
import { CitationsService } from './citations.service.js';
import { distinctBy, loadComponent, loadComponents } from './components.js';
import { planEnvironments } from './environments.js';
import {
  Addresses,
  CitationQuery,
  Credit,
  EnvironmentQuery,
  EnvironmentRequest,
  Environments,
} from './exports.schemas.js';
import { SBOM_TYPE, writeSbom } from './sbom.js';

const REVISION = 'installables/:owner/:name/revisions/:version';

const CITATION_FORMATS = {
  bibtex: { write: writeBibtex, type: 'application/x-bibtex', name: 'citation.bib' },
  csl: { write: writeCsl, type: 'application/vnd.citationstyles.csl+json', name: 'citation.json' },
  cff: { write: writeCff, type: 'application/yaml', name: 'CITATION.cff' },
};

const CITATION_TYPES = Object.values(CITATION_FORMATS).map(({ type }) => type);

/** These routes give a revision in other people's file formats. */
@Controller('api/v1')
export class ExportsController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly citations: CitationsService,
    private readonly downloads: DownloadsService,
  ) {}

  @Get(`${REVISION}/citation`)
  @Access('read')
  @Does('Cite it and all that it pins, as BibTeX, CSL-JSON or CITATION.cff', CITATION_TYPES)
  async citation(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheRevision() revision: Revision,
    @ValidQuery(CitationQuery) { format }: CitationQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { write, type, name } = CITATION_FORMATS[format];
    const citation = await this.citations.citation(pace, await loadComponent(this.db.manager, pace, caller, revision));
    this.downloads.count(revision, response, 'citation');
    await sendText(response.attachment(name).type(type), write(citation));
  }

  @Get(`${REVISION}/credits`)
  @Access('read')
  @Does('Show its authors, references and requirements, and those of its members and dependencies', Credit)
  async credits(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheRevision() revision: Revision,
  ): Promise<Credit> {
    return this.citations.creditTree(pace, await loadComponent(this.db.manager, pace, caller, revision));
  }

  @Get(`${REVISION}/sbom`)
  @Access('read')
  @Does('List all that it consists of and needs, as CycloneDX 1.7', SBOM_TYPE)
  async sbom(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheRevision() revision: Revision,
    @Res() response: Response,
  ): Promise<void> {
    const sbom = writeSbom(pace, await loadComponent(this.db.manager, pace, caller, revision), this.settings.url);
    response.attachment(`${revision.installable.name}-${revision.version}.cdx.json`).type(SBOM_TYPE);
    await sendText(response, sbom);
  }

  @Get(`${REVISION}/environment`)
  @Access('read')
  @Does("Get its tools' requirements as a conda file, a Containerfile or an Apptainer definition", 'text/plain')
  async environment(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheRevision() revision: Revision,
    @ValidQuery(EnvironmentQuery) { format, part }: EnvironmentQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { files } = await planEnvironments(pace, [await loadComponent(this.db.manager, pace, caller, revision)]);
    const { name, content } = chooseFile(files, format, part);
    this.downloads.count(revision, response, 'environment');
    await sendText(response.attachment(name).type('text/plain'), [content]);
  }

  /** The route only reads. It is a POST because a long selection does not fit into a URL. */
  @Post('environments')
  @Access('read')
  @Does('Work out the environments for a selection of revisions, with their conflicts and their files', Environments)
  async environments(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidBody(EnvironmentRequest) { revisions: wanted }: EnvironmentRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Environments> {
    const revisions = distinctBy(await this.findAll(pace, caller, wanted), ({ id }) => id);
    const plan = await planEnvironments(pace, await loadComponents(this.db.manager, pace, caller, revisions));
    for (const revision of revisions) this.downloads.count(revision, response, 'environment');
    return plan;
  }

  @Get(`${REVISION}/addresses`)
  @Access('read')
  @Does('Tell where TRS and OCI clients find it', Addresses)
  addresses(@TheRevision() revision: Revision): Addresses {
    const { installable, version } = revision;
    if (PRIVATE.has(revision)) return { trs: null, workflows: [], oci: null };
    const { host, pathname } = new URL(this.settings.url);
    return {
      trs: trsUrl(this.settings.url, trsIdOf(installable), version),
      workflows: withTrsIds(installable, revision.declarations.workflows).map(({ name, path, id }) => {
        return { name, path, id, url: trsUrl(this.settings.url, id, version) };
      }),
      oci: pathname === '/' ? `${host}/${ociRepositoryOf(installable)}:${tagOf(version)}` : null,
    };
  }

  private async findAll(
    pace: Pace,
    caller: Caller | null,
    wanted: EnvironmentRequest['revisions'],
  ): Promise<Revision[]> {
    await pace.work(wanted.length * WEIGHTS.record);
    const found = await pace.load(wanted, (batch) => lookUpInstallables(this.db.manager, batch, caller));
    const installables = new Map(found.map((installable) => [formatName(installable), installable]));
    const absences: string[] = [];
    const asked = wanted.flatMap(({ owner, name, version: selector }) => {
      const installable = installables.get(formatName({ owner, name }).toLowerCase());
      if (!installable) absences.push(`There is no installable ${owner}/${name}.`);
      return installable ? { installable, selector } : [];
    });
    const revisions = await pace.load(asked, (batch) => lookUpRevisions(this.db.manager, caller, batch));
    asked.forEach(({ installable, selector }, index) => {
      if (!revisions[index]) absences.push(describeAbsence(installable, selector));
    });
    if (absences.length > 0) throw ShedError.of(absences.map((message) => ({ code: 'not-found', message })));
    return revisions.filter((revision) => revision !== null);
  }
}
