import { Get, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { DownloadsService } from '../../discovery/downloads/downloads.service.js';
import { chooseFile } from '../../formats/environment/choose-file.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { jsonParts } from '../../formats/json-parts.js';
import { decodeText, isBinary } from '../../formats/text.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { sendDownload } from '../../platform/http/downloads.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { paceOf, sendStream, sendText, ThePace } from '../../platform/http/paced-replies.js';
import { Access } from '../../registry/access/access.decorators.js';
import { readingWeight } from '../../registry/revisions/file-index.js';
import { labelOf, nameOf } from '../../registry/revisions/find-revision.js';
import { apiUrl } from '../addresses.js';
import { loadComponent } from '../exports/components.js';
import { planEnvironments } from '../exports/environments.js';
import { filesOf, pickFile, type TypedFile } from './edition-files.js';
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
    const pace = paceOf(response);
    const { edition, files } = await this.find(pace, place);
    const file = pickFile(edition, files, place.path?.join('/'));
    if (!/^plain/i.test(place.type ?? '')) {
      const [wrapper] = await this.wrap(pace, edition, [file], () => true);
      await sendText(response.type('json'), jsonParts(wrapper));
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
  async tests(@ThePace() pace: Pace, @Param() place: Place): Promise<FileWrapper[]> {
    const { edition, files } = await this.find(pace, place);
    const tests = files.filter(({ type }) => type === 'TEST_FILE');
    return this.wrap(pace, edition, tests, ({ definesTest }) => definesTest);
  }

  @Get(':type/files')
  @Access('read')
  @Does('List the files, or get them all as a zip file', [z.array(ToolFile), 'application/zip'])
  async files(
    @ThePace() pace: Pace,
    @Param() place: Place,
    @ValidQuery(FilesQuery) { format, checksums }: FilesQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { edition, files } = await this.find(pace, place);
    if (format === undefined) {
      const view = ({ path, type, sha256 }: TypedFile): ToolFile => ({
        path,
        file_type: type,
        checksum: checksums ? checksumOf(sha256) : undefined,
      });
      await sendText(response.type('json'), jsonParts(await pace.map(files, view)));
      return;
    }
    const { revision } = edition;
    response.attachment(`${revision.installable.name}-${revision.version}.zip`);
    if (response.req.method === 'HEAD') {
      response.end();
      return;
    }
    await pace.work(readingWeight(files));
    const zip = await zipOf(pace, files, this.blobs, revision.publishedAt ?? revision.createdAt);
    this.downloads.count(revision, response);
    await sendStream(response, zip);
  }

  @Get('containerfile')
  @Access('read')
  @Does("Get the archive's own Dockerfiles, then one that installs the requirements", z.array(FileWrapper))
  async containerfiles(
    @ThePace() pace: Pace,
    @Param() place: Place,
    @Res({ passthrough: true }) response: Response,
  ): Promise<FileWrapper[]> {
    const { edition, files } = await this.find(pace, place);
    const { revision } = edition;
    const own = files.filter(({ type }) => type === 'CONTAINERFILE');
    const wrappers = await this.wrap(pace, edition, own, () => true);
    if (hasEnvironment(edition)) {
      const component = await loadComponent(this.db.manager, pace, null, revision);
      const paths = new Set(edition.tools.map(({ path }) => path));
      const tools = component.tools.filter(({ path }) => paths.has(path));
      const plan = await planEnvironments(pace, [{ ...component, tools }]);
      const { content } = chooseFile(plan.files, 'docker', undefined);
      const url = `${apiUrl(this.settings.url, nameOf(revision), 'environment')}?format=docker`;
      const isWhole = edition.toolId === undefined;
      wrappers.push({ content, checksum: [checksumOf(sha256Of(content))], url: isWhole ? url : undefined });
      this.downloads.count(revision, response, 'environment');
    }
    if (wrappers.length > 0) return wrappers;
    throw new ShedError('not-found', `${labelOf(revision)} has no Dockerfile, and requires no conda package.`);
  }

  private async find(
    pace: Pace,
    { id, version, type = 'GALAXY' }: Place,
  ): Promise<{ edition: Edition; files: TypedFile[] }> {
    if (!/^(plain[-_])?galaxy$/i.test(type)) {
      throw new ShedError('not-found', `There is nothing of the type "${type}". Ask for GALAXY or PLAIN_GALAXY.`);
    }
    const db = this.db.manager;
    const edition = await findEdition(db, pace, await findListing(db, id), version);
    return { edition, files: await filesOf(db, pace, edition) };
  }

  private async wrap(
    pace: Pace,
    { revision }: Edition,
    files: readonly TypedFile[],
    wantsContent: (file: TypedFile) => boolean,
  ): Promise<FileWrapper[]> {
    const wrappers: FileWrapper[] = [];
    let room = MAX_CONTENT_BYTES;
    for (const file of files) {
      const isRead = wantsContent(file) && file.size <= room;
      await pace.hold(WEIGHTS.line + (isRead ? file.size : 0), 'Ask for the files one by one.');
      const bytes = isRead ? await this.blobs.read(file.sha256) : undefined;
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
