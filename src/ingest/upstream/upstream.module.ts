import { Module } from '@nestjs/common';
import { ImportsModule } from '../imports/imports.module.js';
import { AskQueue } from './ask-queue.js';
import { Fetches } from './fetches.js';
import { MirrorJob } from './mirror-job.js';
import { MirrorReport } from './mirror-report.js';
import { MirrorController } from './mirror.controller.js';
import { MirrorService } from './mirror.service.js';
import { ReservedNames } from './reserved-names.js';
import { Upstream } from './upstream.js';
import { Judge } from './verdicts.js';
import { WaitingRoom } from './waiting-room.js';

/** A request waits in the `WaitingRoom`, its wishes go into the `AskQueue`, and the `MirrorJob` has them imported. */
@Module({
  imports: [ImportsModule],
  controllers: [MirrorController],
  providers: [Upstream, Judge, AskQueue, WaitingRoom, Fetches, ReservedNames, MirrorJob, MirrorReport, MirrorService],
  exports: [Upstream, WaitingRoom],
})
export class UpstreamModule {}
