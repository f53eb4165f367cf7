/** The command and the server keep one pace toward other servers, and make the same pauses after a failure. */
import { setTimeout } from 'node:timers/promises';

/** The public Tool Shed allows an address 8 requests a second. Half of that is left to the Galaxy next door. */
export const TOOL_SHED_RATE = 4;

/** One of these pauses follows each failed attempt at a request. */
export const PAUSES_MS: readonly number[] = [250, 500, 1000, 2000, 4000, 8000, 8000];
/** A 500 mostly means a lasting fault, so it gets fewer retries and is reported sooner. */
export const RETRIES_AFTER_500 = 3;

const LONGEST_HOLD_MS = 24 * 60 * 60 * 1000;
const SLOWED_GAP_MS = { least: 125, most: 2000, shrinksBy: 0.98 };

/** All requests to one server take turns here, in the order in which they came. */
export class Pacer {
  /** The rate is in requests a second. It is undefined until someone knows what the server allows. */
  rate?: number;
  private slowedGapMs = 0;
  private lastTurn = -Infinity;
  private heldUntil = 0;
  private readonly line = new Set<symbol>();

  /** The server has asked to be left alone for this much longer. */
  get heldMs(): number {
    return Math.max(0, this.heldUntil - performance.now());
  }

  /** Waits for a turn, and returns true. It returns false instead once the server is held for over `patienceMs`. */
  async takeTurn(signal?: AbortSignal, patienceMs = Infinity): Promise<boolean> {
    const ticket = Symbol();
    this.line.add(ticket);
    try {
      while (this.heldMs <= patienceMs) {
        const left = Math.max(this.heldMs, this.lastTurn + this.gapMs - performance.now());
        if (left <= 0 && this.line.values().next().value === ticket) {
          this.lastTurn = performance.now();
          this.slowedGapMs = Math.floor(this.slowedGapMs * SLOWED_GAP_MS.shrinksBy);
          return true;
        }
        await setTimeout(Math.max(left, 1), undefined, { signal });
      }
      return false;
    } finally {
      this.line.delete(ticket);
    }
  }

  /**
   * Holds every request back if a refusal calls for that. A 429 that names no wait shows that others at this address
   * use up the allowance, so the pace is halved too, and then comes back by degrees.
   */
  noteRefusal(status: number | undefined, askedMs: number, pauseMs: number): void {
    if (status !== 429 && askedMs <= 0) return;
    // Requests that were under way together are refused together, and count as one.
    if (askedMs <= 0 && this.heldMs === 0) {
      this.slowedGapMs = Math.min(Math.max(2 * this.gapMs, SLOWED_GAP_MS.least), SLOWED_GAP_MS.most);
    }
    const holdMs = Math.min(Math.max(askedMs, pauseMs), LONGEST_HOLD_MS);
    this.heldUntil = Math.max(this.heldUntil, performance.now() + holdMs);
  }

  private get gapMs(): number {
    return Math.max(1000 / (this.rate ?? Infinity), this.slowedGapMs);
  }
}

/** Returns the milliseconds that a "Retry-After" asks for, which it gives as seconds or as a date. */
export function waitAskedBy({ 'retry-after': header = '' }: { 'retry-after'?: string }): number {
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0;
}
