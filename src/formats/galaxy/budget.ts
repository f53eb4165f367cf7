import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { ContentError, type Place } from '../xml/content-error.js';

type Resource = 'nodes' | 'characters' | 'steps';

/** A revision may cost as much as this many of the largest tools. */
const TOOLS_PER_REVISION = 4;

/** Bounds the memory and time that small files can demand by expanding. Spend before doing the work. */
export class Budget {
  private readonly spent: Record<Resource, number> = { nodes: 0, characters: 0, steps: 0 };
  private readonly allowed: Record<Resource, number>;

  private constructor(
    { macroNodes, parsedFileBytes }: Pick<Limits, 'macroNodes' | 'parsedFileBytes'>,
    private readonly revision?: Budget,
  ) {
    this.allowed = { nodes: macroNodes, characters: 4 * parsedFileBytes, steps: 100 * macroNodes };
  }

  static forRevision(limits: Limits): Budget {
    return new Budget({
      macroNodes: TOOLS_PER_REVISION * Math.max(limits.macroNodes, DEFAULT_LIMITS.macroNodes),
      parsedFileBytes: TOOLS_PER_REVISION * Math.max(limits.parsedFileBytes, DEFAULT_LIMITS.parsedFileBytes),
    });
  }

  static forTool(limits: Limits, revision: Budget): Budget {
    return new Budget(limits, revision);
  }

  get exhausted(): boolean {
    return Object.entries(this.spent).some(([resource, spent]) => spent > this.allowed[resource as Resource]);
  }

  spend(resource: Resource, amount: number, place: Place): void {
    this.spent[resource] += amount;
    if (this.spent[resource] > this.allowed[resource]) {
      const excess = `more than ${this.allowed[resource]} ${resource}`;
      throw this.revision
        ? new ContentError('invalid-macro', place, `Expanding the tool takes ${excess}.`)
        : new ContentError('archive-too-large', place, `Reading the files takes ${excess}. Split the package.`);
    }
    this.revision?.spend(resource, amount, place);
  }
}
