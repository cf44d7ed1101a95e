// The element lets every event through to the game under it. It listens on the window, ahead of the game, and keeps back only
// those events that a message used.

import type { Button, Viewer } from './contract.js';

const buttons: Partial<Record<string, Button>> = { Enter: 'confirm', ' ': 'confirm', ArrowUp: 'up', ArrowDown: 'down' };
const controls =
  'input, textarea, select, button, a[href], summary, label, dialog, [contenteditable]:not([contenteditable=false])';

/** The events that a browser makes of the rest of one press. */
const restOfPress = ['mousedown', 'touchstart', 'pointerup', 'mouseup', 'touchend', 'click'];

export function listenToKeyboard(viewer: Viewer, isOn: () => boolean, signal: AbortSignal): void {
  let usedKey: string | null = null;
  const onKey = (event: KeyboardEvent) => {
    const button = buttons[event.key];
    if (!button || !isOn() || event.ctrlKey || event.altKey || event.metaKey || event.isComposing || isForControl(event)) {
      return;
    }

    // A key that is held down would otherwise run through the whole conversation.
    const isHeld = event.repeat && button === 'confirm';
    const isUsed = isHeld ? usedKey === event.key : viewer.press(button);
    usedKey = isUsed ? event.key : null;
    if (isUsed) {
      keepBack(event);
    }
  };
  window.addEventListener('keydown', onKey, { capture: true, signal });
}

/** A mouse, a finger or a pen. */
export function listenToPointer(viewer: Viewer, canvas: HTMLCanvasElement, isOn: () => boolean, signal: AbortSignal): void {
  const options = { capture: true, passive: false, signal };
  let isPressUsed = false;

  const onMove = (event: PointerEvent) => {
    const pixel = isOn() ? pixelOf(event, canvas) : null;
    const takesClick = viewer.point(...(pixel ?? [-1, -1]));
    canvas.classList.toggle('takes-click', takesClick);
  };
  const onDown = (event: PointerEvent) => {
    const pixel = isOn() && event.button === 0 ? pixelOf(event, canvas) : null;
    isPressUsed = pixel !== null && viewer.click(...pixel);
    canvas.classList.remove('takes-click');
    if (isPressUsed) {
      keepBack(event);
    }
  };
  const onRest = (event: Event) => {
    if (isPressUsed) {
      keepBack(event);
      isPressUsed = event.type !== 'click' && event.type !== 'touchend';
    }
  };

  window.addEventListener('pointermove', onMove, { capture: true, passive: true, signal });
  window.addEventListener('pointerdown', onDown, options);
  for (const type of restOfPress) {
    window.addEventListener(type, onRest, options);
  }
}

function isForControl(event: Event): boolean {
  const target = event.composedPath()[0];
  return target instanceof Element && target.closest(controls) !== null;
}

function keepBack(event: Event): void {
  event.stopImmediatePropagation();
  if (event.cancelable) {
    event.preventDefault();
  }
}

function pixelOf(event: PointerEvent, canvas: HTMLCanvasElement): [number, number] | null {
  const box = canvas.getBoundingClientRect();
  const x = (event.clientX - box.left) / box.width;
  const y = (event.clientY - box.top) / box.height;
  const isInside = x >= 0 && x < 1 && y >= 0 && y < 1;
  return isInside && !isForControl(event) ? [x * canvas.width, y * canvas.height] : null;
}
