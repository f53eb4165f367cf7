import { onScopeDispose } from 'vue';
import type { Loading } from './load';

const PAUSE_MS = 1000;

/** Loads again and again for as long as the data says that a job is at work. */
export function refreshWhile<Data>(loading: Loading<Data>, isAtWork: (data: Data) => boolean): void {
  const timer = setInterval(() => {
    if (!loading.busy && !loading.error && loading.data !== undefined && isAtWork(loading.data)) void loading.reload();
  }, PAUSE_MS);
  onScopeDispose(() => clearInterval(timer));
}
