<script setup lang="ts">
import { computed, reactive } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import type { RevisionSummary } from '../../api/types';
import CheckField from '../../components/CheckField.vue';
import DateText from '../../components/DateText.vue';
import FieldGroup from '../../components/FieldGroup.vue';
import { fullName } from '../../format';
import { useInstallable } from './context';
import { useFollowVersions } from './follow-version';
import type { Approved, Step } from './outcomes';
import PreviewedButton from './PreviewedButton.vue';

const props = defineProps<{ held: RevisionSummary[] }>();
const { installable } = useInstallable();
const follow = useFollowVersions();
const isLeftOut = reactive(new Map<string, boolean>());
// The approval names what this page has loaded, because the admin cannot have read anything that came later.
const revisions = computed(() =>
  props.held.filter(({ version }) => !isLeftOut.get(version)).map(({ version, sha256 }) => ({ version, sha256 })),
);

function approve(step: Step): Promise<Approved> {
  const body = { ...step, revisions: revisions.value };
  return bodyOf(api.POST('/reviews/{owner}/{name}/approve', { ...at(installable.value), body }));
}
</script>

<template>
  <PreviewedButton
    class="small"
    label="Approve"
    :title="`Approve ${fullName(installable)}?`"
    :inputs="revisions"
    :send="approve"
    :after="({ released }) => follow(released)"
  >
    <FieldGroup v-if="held.length" name="revisions" label="Revisions to make public">
      <CheckField
        v-for="{ version, uploader, createdAt } in held"
        :key="version"
        :model-value="!isLeftOut.get(version)"
        @update:model-value="isLeftOut.set(version, !$event)"
        >{{ version }} <span class="muted small">by {{ uploader }}, <DateText :value="createdAt" with-time /></span
      ></CheckField>
    </FieldGroup>
    <p>
      Any other revision stays private, even one that came after you opened this page. From now on its maintainers can
      publish without review.
    </p>
  </PreviewedButton>
</template>
