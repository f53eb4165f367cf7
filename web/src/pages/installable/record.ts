import { computed, type ComputedRef } from 'vue';
import type { InstallableDetail } from '../../api/types';
import { useInstallable } from './context';

interface RevisionRecord {
  /** The installable's record, with what the shown revision says of itself in place of what the latest does. */
  record: ComputedRef<InstallableDetail>;
  /** The shown revision is the one that the installable's own address leads to. */
  isFront: ComputedRef<boolean>;
}

export function useRevisionRecord(): RevisionRecord {
  const { installable, revision, revisions } = useInstallable();
  const isFront = computed(() => revision.value?.version === (installable.value.latest ?? revisions.value[0]?.version));
  const record = computed(() => {
    const stated = { ...installable.value, ...revision.value?.details, ...revision.value?.statement };
    // The front page's synopsis follows an edit, as it does in search results.
    return isFront.value ? { ...stated, synopsis: installable.value.synopsis } : stated;
  });
  return { record, isFront };
}
