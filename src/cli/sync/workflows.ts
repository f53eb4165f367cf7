/** A workflow brings its tools. Each is a wish of its own, so that one missing tool does not cost the others. */
import { sameShed } from '../../formats/shed-url.js';
import { idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import { orFailure } from '../failures.js';
import { fileOfNeeds } from '../pins/workflow-needs.js';
import type { Findings } from './findings.js';
import type { Selection } from './selection.js';
import type { Sheds } from './sheds.js';
import { Subworkflows } from './subworkflows.js';
import { type Wish, wishesIn } from './wishes.js';

/** Adds the tools of every workflow that the granted wishes lead to. `add` must grant wishes in that selection. */
export async function addWorkflowTools(
  selection: Selection,
  granted: readonly Wish[],
  { sheds, findings }: { sheds: Sheds; findings: Findings },
  add = (wishes: readonly Wish[]): Promise<Wish[]> => selection.add(wishes),
): Promise<void> {
  const subworkflows = new Subworkflows(sheds, findings);
  const done = new Set<string>();
  for (let open = granted; open.length > 0;) {
    const tools: Wish[] = [];
    for (const { wish, revision } of selection.workflowsOf(open)) {
      const [{ dependencies, section }, workflow] = [wish, idOf(revision)];
      if (done.has(`${workflow} ${dependencies}`)) continue;
      done.add(`${workflow} ${dependencies}`);
      const { wanted } = await subworkflows.complete(fileOfNeeds(labelOf(revision), revision.needs ?? []));
      for (const tool of wanted) {
        const isBeside = tool.shed === undefined || sameShed(tool.shed, revision.host);
        const shed = isBeside ? sheds.urlOf(revision.host) : tool.shed;
        const wishes = await orFailure(wishesIn([{ wanted: [{ ...tool, shed }] }], sheds));
        // The user cannot mend a published workflow, so an odd name in it counts as missing.
        if ('failure' in wishes) findings.fail(labelOf(revision), wishes.failure, { isMissing: true });
        else tools.push(...wishes.map((each) => ({ ...each, dependencies, section, workflow })));
      }
    }
    open = await add(tools);
  }
}

/** A lock has its workflows' tools already, or was made without them on purpose. */
export function isFromLock({ revision, sha256 }: Wish): boolean {
  return revision !== undefined || sha256 !== undefined;
}
