/** A refused request's faults are shown at the fields of the form that sent it. */
import {
  computed,
  type ComputedRef,
  inject,
  type InjectionKey,
  nextTick,
  onScopeDispose,
  provide,
  reactive,
  shallowReactive,
  useId,
} from 'vue';
import { type ApiError, describeFault, remainderOf } from '../api/problems';
import type { Finding } from '../api/types';

interface FieldProps {
  /** The path of its field in the request, such as `synopsis`. It also takes the faults below that, such as `topics.0`. */
  name?: string;
  hint?: string;
}

export interface Field {
  id: string;
  hint: string | undefined;
  faults: string[];
  /** These attributes tie a control to the hint and the faults. */
  aria: { 'aria-invalid': true | undefined; 'aria-describedby': string | undefined };
}

const FORM: InjectionKey<{ fields: Set<FieldProps>; faultsAt: (field: FieldProps) => string[] }> = Symbol('form');

function concerns({ code, path = '', line }: Finding, name: string): boolean {
  if (line !== undefined || !`${path}.`.startsWith(`${name}.`)) return false;
  // A path may also be a file's, and version.xml has nothing to do with the field `version`.
  return code === 'invalid-request' || /^(\.\d+(\.|$)|$)/.test(path.slice(name.length));
}

/** Hands the faults of `error` to the fields inside this component, and returns what none of them takes. */
export function provideFaults(error: () => ApiError | undefined): ComputedRef<ApiError | undefined> {
  const fields = shallowReactive(new Set<FieldProps>());
  const claims = computed(() => {
    const nearestFirst = [...fields].sort((one, other) => (other.name?.length ?? 0) - (one.name?.length ?? 0));
    return (error()?.findings ?? []).flatMap((fault) => {
      const field = nearestFirst.find(({ name }) => name && concerns(fault, name));
      return field ? [{ field, fault }] : [];
    });
  });
  const remainder = computed(() => {
    const [whole, claimed] = [error(), claims.value.map(({ fault }) => fault)];
    return whole && remainderOf(whole, claimed);
  });

  function faultsAt(field: FieldProps): string[] {
    const own = claims.value.filter((claim) => claim.field === field);
    const texts = own.map(({ fault }) => describeFault(fault, field.name));
    // Without a notice, the advice follows the first field's faults.
    const advice = !remainder.value && claims.value[0]?.field === field && error()?.advice;
    return [...new Set(advice ? [...texts, advice] : texts)];
  }

  provide(FORM, { fields, faultsAt });
  return remainder;
}

/** Moves the focus to the first field of `form` that shows a fault, and unfolds all that do. */
export async function focusFirstFault(form: HTMLElement | null): Promise<void> {
  await nextTick();
  const faulty = [...(form?.querySelectorAll<HTMLElement>('[aria-invalid=true]') ?? [])];
  for (const control of faulty) control.closest('details')?.setAttribute('open', '');
  faulty[0]?.focus();
}

export function useField(props: FieldProps): Field {
  const id = useId();
  const form = inject(FORM, undefined);
  form?.fields.add(props);
  onScopeDispose(() => form?.fields.delete(props));

  const faults = computed(() => form?.faultsAt(props) ?? []);
  const aria = computed(() => {
    const isFaulty = faults.value.length > 0;
    const notes = [isFaulty && `${id}-faults`, props.hint && `${id}-hint`].filter(Boolean).join(' ');
    return { 'aria-invalid': isFaulty || undefined, 'aria-describedby': notes || undefined };
  });
  return reactive({ id, hint: computed(() => props.hint), faults, aria });
}
