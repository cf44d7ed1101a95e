import type { DisplaySettings } from './contract.js';
import { create } from './dom.js';

const longestSide = 8192;

/** Keeps the canvas at the element's size, and measures the device: its pixel ratio, its zoom, its pointer and its safe area. */
export class Display {
  /** Its padding is the device's safe area, which a script can read in no other way. */
  readonly probe = create('div', { class: 'safe-area' });
  private readonly coarsePointer = matchMedia('(pointer: coarse)');
  private size = { width: 0, height: 0 };
  private window = { ratio: devicePixelRatio, width: innerWidth };
  private zoom = 1;
  private isStale = true;

  constructor(
    private readonly host: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    const invalidate = () => (this.isStale = true);
    const observer = new ResizeObserver(([entry]) => {
      this.size = entry!.contentRect;
      invalidate();
    });
    observer.observe(host);
    signal.addEventListener('abort', () => observer.disconnect());
    this.coarsePointer.addEventListener('change', invalidate, { signal });
    visualViewport?.addEventListener('resize', invalidate, { signal });
    visualViewport?.addEventListener('scroll', invalidate, { signal });
  }

  /** Sizes the canvas, and gives the device's settings if they may have changed since the last call. */
  measure(): DisplaySettings | null {
    if (!this.isStale && devicePixelRatio === this.window.ratio) {
      return null;
    }

    this.isStale = false;
    this.followZoom();
    const scale = Math.min(devicePixelRatio, longestSide / Math.max(this.size.width, this.size.height));
    const width = Math.round(this.size.width * scale);
    const height = Math.round(this.size.height * scale);
    if (this.canvas.width !== width || this.canvas.height !== height) {
      Object.assign(this.canvas, { width, height });
    }

    const safeArea = this.safeArea().map(inset => Math.ceil(Math.max(0, inset) * scale));
    return { pixelRatio: scale, zoom: this.zoom, isTouch: this.coarsePointer.matches, safeArea };
  }

  // Zooming changes the pixel ratio and leaves the window's width in pixels as it is. A move to another monitor changes both.
  private followZoom(): void {
    const change = devicePixelRatio / this.window.ratio;
    if (Math.abs((innerWidth * change) / this.window.width - 1) < 0.02) {
      this.zoom *= change;
    }
    this.window = { ratio: devicePixelRatio, width: innerWidth };
  }

  /** How far the notch, the rounded corners and an on-screen keyboard reach into the element: left, top, right, bottom. */
  private safeArea(): number[] {
    const box = this.host.getBoundingClientRect();
    const style = getComputedStyle(this.probe);
    const reach = (padding: string, distance: number) =>
      (parseFloat(padding) > 0 ? parseFloat(padding) - Math.max(0, distance) : 0);
    const viewport = visualViewport?.scale === 1 && visualViewport.height < innerHeight - 50 ? visualViewport : null;
    const underKeyboard = viewport ? box.bottom - viewport.offsetTop - viewport.height : 0;
    return [
      reach(style.paddingLeft, box.left),
      reach(style.paddingTop, box.top),
      reach(style.paddingRight, innerWidth - box.right),
      Math.max(reach(style.paddingBottom, innerHeight - box.bottom), underKeyboard),
    ];
  }
}
