import type { Button } from './contract.js';
import { isForPage, keepBack } from './page-events.js';

const buttons: Partial<Record<string, Button>> = {
  Enter: 'confirm', ' ': 'confirm', ArrowUp: 'up', ArrowDown: 'down', PageUp: 'pageUp', PageDown: 'pageDown',
};

/** Safari ends a composition before the key that ends it goes down, and marks that key only with this code. */
const imeKeyCode = 229;

/**
 * A key belongs to the game or to a message from when it goes down until it comes up, so the game hears all of a press or none.
 * @param press Gives a message a button, and says whether it was used.
 */
export function listenToKeyboard(host: Element, press: (button: Button) => boolean, signal: AbortSignal): void {
  const usedKeys = new Set<string>();

  const onDown = (event: KeyboardEvent) => {
    const key = event.code || event.key;
    const target = event.composedPath()[0];
    const isInField = target instanceof HTMLInputElement && event.composedPath().includes(host);
    const isPlain = !(event.ctrlKey || event.altKey || event.metaKey || event.isComposing || event.keyCode === imeKeyCode);
    const button = isPlain && !(isInField && event.key === ' ') ? buttons[event.key] : undefined;
    if (event.repeat && !usedKeys.has(key)) {
      return;
    }

    // Confirm does not repeat, or a key that is held down would run through the whole conversation.
    const isHeld = event.repeat && button === 'confirm';
    const isUsed = button !== undefined && !isForPage(event, host) && (isHeld || press(button) || event.repeat);
    if (isUsed) {
      usedKeys.add(key);
      keepBack(event);
    } else if (isInField) {
      usedKeys.add(key);
      event.stopImmediatePropagation();
    } else {
      usedKeys.delete(key);
    }
  };
  const onUp = (event: KeyboardEvent) => {
    if (usedKeys.delete(event.code || event.key)) {
      keepBack(event);
    }
  };

  window.addEventListener('keydown', onDown, { capture: true, signal });
  window.addEventListener('keyup', onUp, { capture: true, signal });
}
