import { shallowReactive } from 'vue';
import { type ApiError, asApiError } from '../api/problems';

export interface Action {
  busy: boolean;
  error: ApiError | undefined;
  /** Tells whether it succeeded. A second click while it runs does nothing. */
  run: () => Promise<boolean>;
}

export function useAction(perform: () => Promise<unknown>): Action {
  const state = shallowReactive<Action>({ busy: false, error: undefined, run });

  async function run(): Promise<boolean> {
    if (state.busy) return false;
    Object.assign(state, { busy: true, error: undefined });
    try {
      await perform();
      return true;
    } catch (error) {
      state.error = asApiError(error);
      return false;
    } finally {
      state.busy = false;
    }
  }
  return state;
}
