import { ref } from 'vue';

const SHOWN_MS = 5000;

export const toast = ref('');
let timer: number | undefined;

/** Confirms an action, on screen and to screen readers. */
export function announce(text: string): void {
  toast.value = text;
  clearTimeout(timer);
  timer = setTimeout(() => (toast.value = ''), SHOWN_MS);
}
