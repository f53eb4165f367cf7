<script setup lang="ts">
/** What every new installable needs. */
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { myOwners } from '../../composables/shed';

const owner = defineModel<string>('owner', { required: true });
const name = defineModel<string>('name', { required: true });
const synopsis = defineModel<string>('synopsis', { required: true });
</script>

<template>
  <div class="fields">
    <SelectField v-model="owner" name="owner" label="Owner" :options="myOwners" />
    <TextField
      v-model="name"
      name="name"
      label="Name"
      hint="Letters, digits, _ and -. It is final with the first public revision."
      required
      autocapitalize="none"
    />
  </div>
  <TextField v-model="synopsis" name="synopsis" label="Synopsis" hint="One line that says what it is for." required />
</template>
