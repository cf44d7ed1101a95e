import type { Button } from './contract.js';

/** By the standard mapping: the bottom face button, the shoulder buttons, and the directional pad. */
const buttonNumbers: Record<Button, number> = { confirm: 0, pageUp: 4, pageDown: 5, up: 12, down: 13 };
const stickTilt = 0.6;

type Pad = Pick<Gamepad, 'axes' | 'mapping'> & { buttons: readonly Pick<GamepadButton, 'pressed'>[] };

/** Turns the state of the game pads, which a browser gives only when asked, into presses. */
export class Pads {
  private held = new Set<Button>();

  /** The buttons that have gone down since the last call. */
  poll(pads: readonly (Pad | null)[] = connectedPads()): Button[] {
    // On any other device the numbers mean nothing: a pedal's axis rests at -1.
    const held = new Set(pads.flatMap(pad => (pad?.mapping === 'standard' ? heldOn(pad) : [])));
    const pressed = [...held].filter(button => !this.held.has(button));
    this.held = held;
    return pressed;
  }
}

function heldOn(pad: Pad): Button[] {
  const held = (Object.keys(buttonNumbers) as Button[]).filter(button => pad.buttons[buttonNumbers[button]]?.pressed);
  const tilt = pad.axes[1] ?? 0;
  if (Math.abs(tilt) > stickTilt) {
    held.push(tilt < 0 ? 'up' : 'down');
  }
  return held;
}

function connectedPads(): (Gamepad | null)[] {
  try {
    return navigator.getGamepads();
  } catch {
    // A frame may be forbidden them, and so may a page without HTTPS.
    return [];
  }
}
