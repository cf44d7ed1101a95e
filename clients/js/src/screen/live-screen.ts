import { AccessibleScreen } from './accessible-screen.js';
import type { Button, DescribedMessage, DisplaySettings, Locate, Viewer, ViewerSettings } from './contract.js';
import { Display } from './display.js';
import { listenToKeyboard } from './keyboard.js';
import { Pads } from './pads.js';
import { PointerListener } from './pointer.js';
import { Sight } from './sight.js';

/** Nothing tells a page that it has been covered, so it looks this often. */
const lookEvery = 200;

/** An open viewer in the element: its frames, its devices, and whether the player can see it. */
export class LiveScreen {
  readonly accessible: AccessibleScreen;
  /** The ids of the messages that show. */
  messageIds: string[] = [];
  private readonly sight: Sight;
  private readonly display: Display;
  private device: DisplaySettings | undefined;

  /** @param readSettings Gives the settings of the element's attributes. */
  constructor(
    private readonly host: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly viewer: Viewer,
    private readonly readSettings: () => ViewerSettings,
    private readonly signal: AbortSignal,
  ) {
    this.sight = new Sight(host, canvas, viewer);
    this.display = new Display(host, canvas, signal);
    this.accessible = new AccessibleScreen(host, viewer, canvas, () => this.sight.isSeen(), () => this.takes('keyboard'));
    host.shadowRoot!.replaceChildren(canvas, this.display.probe, this.accessible.element);

    // With input="none", a field is still typed into, and its Enter must send it.
    const isInside = () => host.shadowRoot!.activeElement !== null;
    listenToKeyboard(host, button => (this.takes('keyboard') || isInside()) && this.press(button), signal);
    new PointerListener(host, canvas, viewer, this.sight, () => this.takes('pointer')).listen(signal);
    document.addEventListener('visibilitychange', () => this.look(), { signal });
    const looking = setInterval(() => this.look(), lookEvery);
    signal.addEventListener('abort', () => clearInterval(looking));
    this.configure();
    this.look();
  }

  press(button: Button): boolean {
    return this.sight.isSeen() && this.viewer.press(button);
  }

  configure(): void {
    this.viewer.configure({ ...this.readSettings(), ...this.device });
  }

  locateWith(locate: Locate | null): void {
    const inPixels: Locate = name => {
      const point = locate?.(name);
      const scale = this.device?.pixelRatio ?? 1;
      return point && { x: point.x * scale, y: point.y * scale };
    };
    this.viewer.setLocate(locate && inPixels);
  }

  describe(messages: DescribedMessage[]): void {
    this.messageIds = messages.map(message => message.id);
    this.sight.follow(messages);
    this.accessible.update(messages);
  }

  /** Tells the server whether the player is watching. */
  look(): void {
    this.viewer.setReady(!this.host.hasAttribute('not-ready') && this.sight.isSeen());
    this.accessible.takeFocus();
  }

  async drawFrames(): Promise<void> {
    const pads = new Pads();
    while (!this.signal.aborted) {
      const device = this.display.measure();
      if (device && JSON.stringify(device) !== JSON.stringify(this.device)) {
        this.device = device;
        this.configure();
      }
      if (this.takes('pad')) {
        pads.poll().forEach(button => this.press(button));
      }
      if (this.canvas.width > 0 && this.canvas.height > 0) {
        this.viewer.draw();
      }
      await new Promise(requestAnimationFrame);
    }
  }

  private takes(device: 'keyboard' | 'pointer' | 'pad'): boolean {
    return this.host.getAttribute('input')?.includes(device) ?? true;
  }
}
