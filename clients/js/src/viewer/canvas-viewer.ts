import type {
  Button, Cue, DescribedMessage, DisplaySettings, Locate, Viewer, ViewerLimits, ViewerOptions, ViewerSettings,
} from '../screen/contract.js';
import { refused } from '../screen/contract.js';
import type { Downloads } from './assets/downloads.js';
import { Painter } from './painting/painter.js';
import type { Handle, Renderer } from './runtime.js';

/** A download that takes longer than this makes the viewer not ready, so that no step plays out while it is held back. */
const briefWait = 500;
const mostWarnings = 1000;

/** A point crosses to the renderer as one number, x times this plus y, so that a frame allocates nothing there. */
const pointBase = 65_536;

/** One canvas, and the C# viewer that draws on it. */
export class CanvasViewer implements Viewer {
  private readonly closing = new AbortController();
  private readonly warned = new Set<string>();
  private readonly painter: Painter;
  private readonly handle: Handle;
  private isWantedReady = true;
  private isReady = true;

  constructor(
    private readonly renderer: Renderer,
    private readonly server: URL,
    private readonly downloads: Downloads,
    private readonly options: ViewerOptions,
    private unusedToken: string | null,
    private readonly onClose: () => void,
  ) {
    const onRestored = () => {
      renderer.ForgetTextures(this.handle);
      this.assetsChanged();
    };
    this.painter = new Painter(options.canvas, options.keepsPicture ?? false, onRestored, this.closing.signal);
    try {
      this.handle = renderer.Open(this.painter, (...cue) => this.tell(...cue), options.onDescribe !== undefined);
    } catch (error) {
      this.closing.abort();
      throw error;
    }
  }

  configure(settings: ViewerSettings & Partial<DisplaySettings & ViewerLimits>): void {
    const { language, textScale, guiScale, reducedMotion, noFlashing, disabledEffects } = settings;
    const { pixelRatio = 0, zoom = 1, isTouch = false, safeArea = [0, 0, 0, 0] } = settings;
    this.renderer.Configure(
      this.handle, language, textScale, guiScale, reducedMotion, noFlashing, disabledEffects, pixelRatio, zoom, isTouch, safeArea,
    );
    const { hidesMessages = false, maxDurationTicks = 0, maxMessages = 0 } = settings;
    this.renderer.Limit(this.handle, hidesMessages, maxDurationTicks, maxMessages);
  }

  async connect(): Promise<void> {
    try {
      await this.renderer.ConnectAsync(this.handle, this.server.href, () => this.nextToken());
    } catch (error) {
      throw refused((error as Error).message);
    }
  }

  draw(): void {
    this.renderer.Draw(this.handle, this.options.canvas.width, this.options.canvas.height);
    this.tellReady();
  }

  load(packets: Uint8Array): void {
    this.renderer.Load(this.handle, packets);
  }

  drawAt(millisecondsSince1970: number): boolean {
    this.renderer.DrawAt(this.handle, millisecondsSince1970, this.options.canvas.width, this.options.canvas.height);
    return this.downloads.isIdle;
  }

  press(button: Button): boolean {
    return this.renderer.Press(this.handle, button);
  }

  point(x: number, y: number): boolean {
    return this.pointer('move', x, y);
  }

  click(x: number, y: number): boolean {
    return this.pointer('down', x, y) && this.pointer('up', x, y);
  }

  pointer(phase: 'move' | 'down' | 'up' | 'cancel', x: number, y: number): boolean {
    return this.renderer.Point(this.handle, phase, x, y);
  }

  scroll(x: number, y: number, pixels: number): boolean {
    return this.renderer.Scroll(this.handle, x, y, pixels);
  }

  visit(key: string, choice: number): void {
    this.renderer.Visit(this.handle, key, choice);
  }

  choose(key: string, choice: number): boolean {
    return this.renderer.Choose(this.handle, key, choice);
  }

  type(key: string, text: string): string {
    return this.renderer.Type(this.handle, key, text);
  }

  setLocate(locate: Locate | null): void {
    const packed = (name: string) => {
      try {
        const { x, y } = locate?.(name) ?? { x: -1, y: -1 };
        return Math.min(x, y) >= 0 && Math.max(x, y) < pointBase - 1 ? Math.round(x) * pointBase + Math.round(y) : -1;
      } catch (error) {
        reportError(error);
        return -1;
      }
    };
    this.renderer.SetLocate(this.handle, locate && packed);
  }

  canDraw(): boolean {
    return this.painter.hasContext && (this.downloads.waitedFor ?? 0) < briefWait;
  }

  setReady(isReady: boolean): void {
    this.isWantedReady = isReady;
    this.tellReady();
  }

  close(): void {
    this.closing.abort();
    this.renderer.Close(this.handle);
    this.painter.close();
    this.onClose();
  }

  assetsChanged(): void {
    this.options.onAssets?.();
  }

  /** Each warning is given once, though the renderer repeats them whenever it loads its assets again. */
  warn(warning: string): void {
    if (this.warned.size < mostWarnings && !this.warned.has(warning)) {
      this.warned.add(warning);
      this.pass('warning', warning, '');
    }
  }

  private tell(cue: Cue | 'describe', value: string, messageId: string): void {
    if (cue === 'describe') {
      this.afterFrame(() => this.options.onDescribe?.(JSON.parse(value) as DescribedMessage[]));
    } else if (cue === 'event') {
      const space = value.indexOf(' ');
      this.afterFrame(() => this.options.onCue?.(cue, value.slice(space + 1), messageId, Number(value.slice(0, space))));
    } else if (cue !== 'warning') {
      this.pass(cue, value, messageId);
    } else if (this.downloads.isIdle) {
      // Until the downloads have ended, what seems to be missing may only be on its way.
      this.warn(value);
    }
  }

  private pass(cue: Cue, value: string, messageId: string): void {
    this.afterFrame(() => this.options.onCue?.(cue, value, messageId));
  }

  // A listener runs after the frame, so that it may close the viewer or press a button.
  private afterFrame(listener: () => void): void {
    queueMicrotask(() => {
      if (!this.closing.signal.aborted) {
        listener();
      }
    });
  }

  private tellReady(): void {
    const isReady = this.isWantedReady && this.canDraw();
    if (isReady !== this.isReady) {
      this.isReady = isReady;
      this.renderer.SetReady(this.handle, isReady);
    }
  }

  private async nextToken(): Promise<string> {
    const token = this.unusedToken ?? (await this.options.getToken()).trim();
    this.unusedToken = null;
    this.downloads.credential = token;
    return token;
  }
}
