import { Get, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { DownloadsService } from '../../discovery/downloads/downloads.service.js';
import { chooseFile } from '../../formats/environment/choose-file.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { decodeText, isBinary } from '../../formats/text.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { sendDownload, sendStream } from '../../platform/http/downloads.js';
import { Access } from '../../registry/access/access.decorators.js';
import { labelOf, nameOf } from '../../registry/revisions/find-revision.js';
import { apiUrl } from '../addresses.js';
import { loadComponent } from '../exports/components.js';
import { planEnvironments } from '../exports/environments.js';
import { filesOf, pickFile, TEST_DEFINITION, type TypedFile } from './edition-files.js';
import { type Edition, findEdition, findListing, hasEnvironment } from './editions.js';
import { TrsRoutes } from './trs-routes.js';
import { FilesQuery, FileWrapper, ToolFile } from './trs.schemas.js';
import { checksumOf } from './views.js';
import { zipOf } from './zip.js';

/** One reply holds at most this much content. Further files are given by their URL alone. */
const MAX_CONTENT_BYTES = 16 * 1024 * 1024;

interface Place {
  id: string;
  version: string;
  type?: string;
  path?: string[];
}

@TrsRoutes('tools/:id/versions/:version')
export class TrsFilesController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly blobs: BlobStore,
    private readonly downloads: DownloadsService,
  ) {}

  @Get(':type/descriptor')
  @Access('read')
  @Does('Get the main tool or workflow: wrapped for the type GALAXY, bare for PLAIN_GALAXY', [
    FileWrapper,
    'text/plain',
  ])
  async descriptor(@Param() place: Place, @Res() response: Response): Promise<void> {
    const { edition, files } = await this.find(place);
    const file = pickFile(edition, files, place.path?.join('/'));
    if (!/^plain/i.test(place.type ?? '')) {
      response.json((await this.wrap(edition, [file], () => true))[0]);
      return;
    }
    const { path: name, sha256, size } = file;
    await sendDownload(response, {
      name,
      sha256,
      size,
      type: 'text/plain',
      open: (range) => this.blobs.open(sha256, range),
    });
  }

  @Get(':type/descriptor/*path')
  @Access('read')
  @Does("Get any file, by its path from the archive's root or from the main descriptor", [FileWrapper, 'text/plain'])
  file(@Param() place: Place, @Res() response: Response): Promise<void> {
    return this.descriptor(place, response);
  }

  @Get(':type/tests')
  @Access('read')
  @Does("List a workflow's tests with their content, and all test data by its URL", z.array(FileWrapper))
  async tests(@Param() place: Place): Promise<FileWrapper[]> {
    const { edition, files } = await this.find(place);
    const tests = files.filter(({ type }) => type === 'TEST_FILE');
    return this.wrap(edition, tests, ({ path }) => TEST_DEFINITION.test(path));
  }

  @Get(':type/files')
  @Access('read')
  @Does('List the files, or get them all as a zip file', [z.array(ToolFile), 'application/zip'])
  async files(
    @Param() place: Place,
    @ValidQuery(FilesQuery) { format, checksums }: FilesQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { edition, files } = await this.find(place);
    if (format === undefined) {
      const view = ({ path, type, sha256 }: TypedFile): ToolFile => ({
        path,
        file_type: type,
        checksum: checksums ? checksumOf(sha256) : undefined,
      });
      response.json(files.map(view));
      return;
    }
    const { revision } = edition;
    response.attachment(`${revision.installable.name}-${revision.version}.zip`);
    if (response.req.method === 'HEAD') {
      response.end();
      return;
    }
    this.downloads.count(revision, response);
    await sendStream(response, zipOf(files, this.blobs, revision.publishedAt ?? revision.createdAt));
  }

  @Get('containerfile')
  @Access('read')
  @Does("Get the archive's own Dockerfiles, then one that installs the requirements", z.array(FileWrapper))
  async containerfiles(@Param() place: Place, @Res({ passthrough: true }) response: Response): Promise<FileWrapper[]> {
    const { edition, files } = await this.find(place);
    const { revision } = edition;
    const own = files.filter(({ type }) => type === 'CONTAINERFILE');
    const wrappers = await this.wrap(edition, own, () => true);
    if (hasEnvironment(edition)) {
      const component = await loadComponent(this.db.manager, null, revision);
      const tools = component.tools.filter(({ path }) => edition.tools.some((tool) => tool.path === path));
      const { content } = chooseFile(planEnvironments([{ ...component, tools }]).files, 'docker', undefined);
      const url = `${apiUrl(this.settings.url, nameOf(revision), 'environment')}?format=docker`;
      const isWhole = edition.toolId === undefined;
      wrappers.push({ content, checksum: [checksumOf(sha256Of(content))], url: isWhole ? url : undefined });
      this.downloads.count(revision, response, 'environment');
    }
    if (wrappers.length > 0) return wrappers;
    throw new ShedError('not-found', `${labelOf(revision)} has no Dockerfile, and requires no conda package.`);
  }

  private async find({ id, version, type = 'GALAXY' }: Place): Promise<{ edition: Edition; files: TypedFile[] }> {
    if (!/^(plain[-_])?galaxy$/i.test(type)) {
      throw new ShedError('not-found', `There is nothing of the type "${type}". Ask for GALAXY or PLAIN_GALAXY.`);
    }
    const db = this.db.manager;
    const edition = await findEdition(db, await findListing(db, id), version);
    return { edition, files: await filesOf(db, edition) };
  }

  private async wrap(
    { revision }: Edition,
    files: readonly TypedFile[],
    wantsContent: (file: TypedFile) => boolean,
  ): Promise<FileWrapper[]> {
    const wrappers: FileWrapper[] = [];
    let room = MAX_CONTENT_BYTES;
    for (const file of files) {
      const bytes = wantsContent(file) && file.size <= room ? await this.blobs.read(file.sha256) : undefined;
      room -= bytes?.length ?? 0;
      wrappers.push({
        content: bytes && !isBinary(bytes) ? decodeText(bytes).text : undefined,
        checksum: [checksumOf(file.sha256)],
        url: apiUrl(this.settings.url, nameOf(revision), `files/${file.path}`),
      });
    }
    return wrappers;
  }
}
