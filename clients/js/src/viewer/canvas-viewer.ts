import { refused, type Button, type Cue, type Viewer, type ViewerOptions, type ViewerSettings } from '../screen/contract.js';
import type { Downloads } from './assets/downloads.js';
import { Painter } from './painting/painter.js';
import type { Handle, Renderer } from './runtime.js';

/** A download that takes longer than this makes the viewer not ready, so that no step plays out while it is held back. */
const briefWait = 500;
const mostWarnings = 1000;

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
      this.handle = renderer.Open(this.painter, (...cue) => this.tell(...cue));
    } catch (error) {
      this.closing.abort();
      throw error;
    }
  }

  configure({ language, textScale, guiScale, reducedMotion, noFlashing, disabledEffects }: ViewerSettings): void {
    this.renderer.Configure(this.handle, language, textScale, guiScale, reducedMotion, noFlashing, disabledEffects);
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
    return this.renderer.Point(this.handle, x, y);
  }

  click(x: number, y: number): boolean {
    return this.renderer.Click(this.handle, x, y);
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

  private tell(cue: Cue, value: string, messageId: string): void {
    if (cue !== 'warning') {
      this.pass(cue, value, messageId);
    } else if (this.downloads.isIdle) {
      // Until the downloads have ended, what seems to be missing may only be on its way.
      this.warn(value);
    }
  }

  // A listener runs after the frame, so that it may close the viewer or press a button.
  private pass(cue: Cue, value: string, messageId: string): void {
    queueMicrotask(() => {
      if (!this.closing.signal.aborted) {
        this.options.onCue?.(cue, value, messageId);
      }
    });
  }

  private tellReady(): void {
    const isReady = this.isWantedReady && (this.downloads.waitedFor ?? 0) < briefWait;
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
