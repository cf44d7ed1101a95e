import { defineEmbersScreen, EmbersScreen } from './element.js';
import type { EmbersEventMap } from './events.js';

export type { Button, Locate } from './contract.js';
export type { ScreenState } from './element.js';
export type { EmbersEventMap, EventDetail, MessageDetail } from './events.js';
export { EmbersScreen };

declare global {
  interface HTMLElementTagNameMap {
    'embers-screen': EmbersScreen;
  }

  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Merging is the only way to add to this interface.
  interface GlobalEventHandlersEventMap extends EmbersEventMap {}
}

defineEmbersScreen();
