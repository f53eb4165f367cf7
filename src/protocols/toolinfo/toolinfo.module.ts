import { Module } from '@nestjs/common';
import { ToolinfoController } from './toolinfo.controller.js';

@Module({ controllers: [ToolinfoController] })
export class ToolinfoModule {}
