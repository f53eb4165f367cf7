import type { Request } from 'express';
import type { Caller } from '../access/caller.js';

type Hook = (request: Request, caller: Caller | null) => Promise<void>;

/** These hooks run once a caller may read, and before what they ask for is looked up. A hook may wait or refuse. */
export class BeforeRead {
  private readonly hooks: Hook[] = [];

  add(hook: Hook): void {
    this.hooks.push(hook);
  }

  async run(request: Request, caller: Caller | null): Promise<void> {
    for (const hook of this.hooks) await hook(request, caller);
  }
}
