// A text field that holds an instant.

import { now } from './api.js';
import { toast } from './dom.js';
import { state, watch } from './state.js';
import { parse, stamp } from './time.js';

/** Shows one instant of the state, except while it is being edited. */
export function bindTimeField(input, key, onTime) {
  let isEditing = false;
  const show = () => {
    if (isEditing) return;
    input.value = state[key] === null ? '' : stamp(state[key]);
    input.removeAttribute('aria-invalid');
  };
  const finish = () => {
    isEditing = false;
    queueMicrotask(show);
  };

  watch([key], show);
  input.addEventListener('input', () => { isEditing = true; });
  input.addEventListener('blur', finish);
  input.addEventListener('keydown', event => event.key === 'Escape' && finish());
  input.addEventListener('change', () => {
    if (!isEditing) return;
    const at = parse(input.value, state[key] ?? now(), now());
    if (at === null) {
      input.setAttribute('aria-invalid', 'true');
      toast('That is not a time. Give one such as 2026-03-01 18:30, 18:30:05 or 10m (ago).');
    } else {
      onTime(at);
      finish();
    }
  });
}
