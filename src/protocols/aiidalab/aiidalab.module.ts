import { Module } from '@nestjs/common';
import { AiidalabController } from './aiidalab.controller.js';

@Module({ controllers: [AiidalabController] })
export class AiidalabModule {}
