import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { takeTokenAsPassword } from '../basic-credential.js';
import { ArtifactsService } from './artifacts.service.js';
import { greetClient, OciErrorFilter } from './oci-routes.js';
import { OciController, OciRootController } from './oci.controller.js';

@Module({ imports: [RevisionsModule], controllers: [OciRootController, OciController], providers: [ArtifactsService] })
export class OciModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(greetClient, takeTokenAsPassword, new OciErrorFilter().refuseWrites).forRoutes('v2');
  }
}
