import type { ErrorCode, WarningCode } from '../errors/catalogue.js';
import type { Fault, Finding, Warning } from '../errors/shed-error.js';
import { storableText } from '../text.js';
import type { Place } from '../xml/content-error.js';

const MAX_FINDINGS = 500;
const MAX_MESSAGE_LENGTH = 400;

/** Collects what is wrong or odd. A mistake in a macro file that many tools import is told once. */
export class Findings {
  readonly warnings: Warning[] = [];
  readonly faults: Fault[] = [];
  private readonly told = new Set<string>();

  warn(code: WarningCode, place: Place, message: string): void {
    this.add(this.warnings, code, place, message);
  }

  /** Warns that Galaxy's loader rejects a tool, whichever installer brought it. */
  notLoaded(place: Place, reason: string): void {
    this.warn('invalid-tool', place, `Galaxy does not load the tool, because ${reason}.`);
  }

  refuse(code: ErrorCode, place: Place, message: string): void {
    this.add(this.faults, code, place, message);
  }

  private add<Code extends string>(list: Finding<Code>[], code: Code, { path, line }: Place, text: string): void {
    if (list.length >= MAX_FINDINGS) return;
    const message = storableText(text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text);
    const finding = { code, message, path, ...(line !== undefined && { line }) };
    const key = JSON.stringify(finding);
    if (!this.told.has(key)) list.push(finding);
    this.told.add(key);
  }
}
