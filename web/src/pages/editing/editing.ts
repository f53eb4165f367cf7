/** An edit in progress outlasts Back and a reload, and is carried over onto whatever others have saved meanwhile. */
import { reactive, type Ref, ref, watch } from 'vue';
import { ApiError } from '../../api/problems';
import { me } from '../../composables/shed';
import { announce } from '../../composables/toast';
import { readStored, store } from '../../storage';
import { combined, isEqual } from './combine';

/** A form's fields are grouped in layers, and each is named as `layer.field`, as in the edit history. */
type Layered = Partial<Record<string, Record<string, unknown>>>;
type Touched<Fields> = { [Layer in keyof Fields]?: Partial<Fields[Layer]> };

interface Saved {
  edit: number | null;
  changed?: string[];
}

interface Subject<State extends Saved, Fields> {
  /** The draft is kept under this name. */
  key: string;
  state: State;
  load: () => Promise<State>;
  fieldsOf: (state: State) => Fields;
  /** Saves the touched fields with one request. */
  send: (touched: Touched<Fields>, note: { comment: string; basedOn?: number }, state: State) => Promise<State>;
  leave: (state: State) => Promise<unknown>;
}

interface Change {
  field: string;
  was: unknown;
  mine: unknown;
}

export type Side = 'mine' | 'theirs' | 'both';

export interface Conflict extends Change {
  theirs: unknown;
  side?: Side;
}

export interface Editing<Fields = unknown> {
  fields: Fields;
  comment: string;
  conflicts: Conflict[];
  /** True if the form started from a draft that had been left unsaved. */
  isRestored: boolean;
  /** Returns the value that each side would give the field. Only lists can have both sides' changes. */
  sidesOf: (conflict: Conflict) => Partial<Record<Side, unknown>>;
  settle: (conflict: Conflict, side: Side) => void;
  save: () => Promise<void>;
  discard: () => void;
}

export function useEditing<State extends Saved, Fields extends Layered>(
  subject: Subject<State, Fields>,
): Editing<Fields> {
  const key = `draft:${me.value?.name ?? ''}:${subject.key}`;
  const stored = readStored('sessionStorage', key) as { changes: Change[]; comment: string } | undefined;
  const fieldsOf = (of: State): Fields => copyOf(subject.fieldsOf(of));
  let { state } = subject;
  const fields = ref(fieldsOf(state)) as Ref<Fields>;
  const comment = ref(stored?.comment ?? '');
  const conflicts = ref<Conflict[]>([]);
  const isRestored = ref(false);

  /** An unsettled field still counts from the value that its editor saw, so a reload brings its conflict back. */
  function changes(): Change[] {
    return [...flat(fieldsOf(state))].flatMap(([field, saved]) => {
      const unsettled = conflicts.value.find((each) => each.field === field && !each.side);
      const [was, mine] = [unsettled ? unsettled.was : saved, flat(fields.value).get(field)];
      return isEqual(was, mine) ? [] : { field, was, mine: copyOf(mine) };
    });
  }

  /** Starts from `next`, and makes the changes again. Every untouched field thereby takes the others' value. */
  function carryOver(made: Change[], next: State): void {
    const saved = flat(fieldsOf((state = next)));
    const kept = made.filter(({ field, mine }) => saved.has(field) && !isEqual(mine, saved.get(field)));
    fields.value = layered([...saved, ...kept.map(({ field, mine }) => [field, copyOf(mine)] as const)]) as Fields;
    conflicts.value = kept
      .map((change) => ({ ...change, theirs: saved.get(change.field) }))
      .filter(({ was, theirs }) => !isEqual(was, theirs));
  }

  function sidesOf({ field, was, mine: earlier, theirs, side }: Conflict): Partial<Record<Side, unknown>> {
    const mine = (side ?? 'mine') === 'mine' ? flat(fields.value).get(field) : earlier;
    const both = combined(was, mine, theirs);
    return { mine, theirs, ...(both && !isEqual(both, mine) && !isEqual(both, theirs) && { both }) };
  }

  function settle(conflict: Conflict, side: Side): void {
    const sides = copyOf(sidesOf(conflict));
    Object.assign(conflict, { mine: copyOf(sides.mine), side });
    fields.value = layered(flat(fields.value).set(conflict.field, sides[side])) as Fields;
  }

  async function save(): Promise<void> {
    if (conflicts.value.some(({ side }) => !side)) return;
    const touched = layered(changes().map(({ field, mine }) => [field, mine])) as Touched<Fields>;
    const note = { comment: comment.value, basedOn: state.edit ?? undefined };
    try {
      state = await subject.send(touched, note, state);
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== 'edit-conflict') throw error;
      const next = await subject.load();
      if (next.edit === state.edit) throw error;
      carryOver(changes(), next);
      // The other edit may have changed only what the form does not show, such as an author's ORCID.
      return save();
    }
    discard();
    announce(state.changed?.length ? 'Saved.' : 'There was nothing to save.');
    await subject.leave(state);
  }

  function discard(): void {
    carryOver([], state);
    comment.value = '';
    isRestored.value = false;
    store('sessionStorage', key, undefined);
  }

  carryOver(stored?.changes ?? [], state);
  isRestored.value = changes().length > 0;
  watch(
    () => ({ changes: changes(), comment: comment.value }),
    (draft) => store('sessionStorage', key, draft.changes.length > 0 ? draft : undefined),
    { immediate: true },
  );
  return reactive({ fields, comment, conflicts, isRestored, sidesOf, settle, save, discard });
}

function flat(layers: Layered): Map<string, unknown> {
  return new Map(
    Object.entries(layers).flatMap(([layer, values = {}]) =>
      Object.entries(values).map(([name, value]) => [`${layer}.${name}`, value] as const),
    ),
  );
}

function layered(values: Iterable<readonly [string, unknown]>): Layered {
  const layers: Layered = {};
  for (const [field, value] of values) {
    const [layer = '', name = ''] = field.split('.');
    (layers[layer] ??= {})[name] = value;
  }
  return layers;
}

/** `structuredClone` refuses Vue's proxies. */
function copyOf<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}
