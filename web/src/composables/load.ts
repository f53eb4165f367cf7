import { nextTick, onScopeDispose, shallowReactive, watch } from 'vue';
import { type ApiError, asApiError } from '../api/problems';

export interface Loading<Data> {
  data: Data | undefined;
  error: ApiError | undefined;
  busy: boolean;
  /** Loads again, showing the old data meanwhile. It never throws. */
  reload: () => Promise<void>;
}

const underWay = new Set<Promise<unknown>>();

/** Waits until the page is drawn with all of its data, including what only the first data makes it ask for. */
export async function allLoaded(): Promise<void> {
  do {
    await Promise.all(underWay);
    await nextTick();
  } while (underWay.size > 0);
}

/**
 * Loads whenever the value of `input` changes. A slow answer never overwrites a later one.
 * With `keep`, the old data stays until the new arrives, which suits results that follow typing.
 */
export function useLoad<Input, Data>(
  input: () => Input,
  load: (input: Input) => Promise<Data>,
  { keep = false } = {},
): Loading<Data> {
  const state = shallowReactive<Loading<Data>>({ data: undefined, error: undefined, busy: true, reload });
  let latest = 0;

  async function reload(): Promise<void> {
    const turn = ++latest;
    Object.assign(state, { busy: true, error: undefined });
    const loading = load(input()).then(
      (data) => ({ data }),
      (error: unknown) => ({ error: asApiError(error) }),
    );
    underWay.add(loading);
    const outcome = await loading;
    underWay.delete(loading);
    if (turn === latest) Object.assign(state, outcome, { busy: false });
  }

  watch(
    () => JSON.stringify(input()),
    () => {
      if (!keep) state.data = undefined;
      void reload();
    },
    { immediate: true },
  );
  onScopeDispose(() => latest++);
  return state;
}

export function useLoadOnce<Data>(load: () => Promise<Data>): Loading<Data> {
  return useLoad(() => null, load);
}
