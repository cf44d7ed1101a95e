import type { Viewer } from './contract.js';
import { isForPage, keepBack } from './page-events.js';
import type { Sight } from './sight.js';

/** A wheel may count in pixels, lines or pages. */
const pixelsPerWheelUnit = [1, 20, 400];

/** A mouse, a finger or a pen. A message takes one press at a time, and all of that press; any other stays the game's. */
export class PointerListener {
  /** The pointer whose press a message has. */
  private pressed: number | null = null;
  private isPinching = false;
  private awaitsTouch = false;
  private awaitsClick = false;
  private readonly touches = new Set<number>();

  constructor(
    private readonly host: Element,
    private readonly canvas: HTMLCanvasElement,
    private readonly viewer: Viewer,
    private readonly sight: Sight,
    private readonly isOn: () => boolean,
  ) {}

  listen(signal: AbortSignal): void {
    const options = { capture: true, passive: false, signal };
    window.addEventListener('pointerdown', event => this.down(event), options);
    window.addEventListener('pointermove', event => this.move(event), options);
    window.addEventListener('wheel', event => this.wheel(event), options);
    for (const type of ['pointerup', 'pointercancel'] as const) {
      window.addEventListener(type, event => this.up(event), options);
    }
    for (const type of ['touchstart', 'touchmove', 'touchend', 'touchcancel'] as const) {
      window.addEventListener(type, event => this.touch(event), options);
    }
    for (const type of ['mousedown', 'mouseup', 'click'] as const) {
      window.addEventListener(type, event => this.mouse(event), options);
    }
  }

  private down(event: PointerEvent): void {
    if (this.pressed !== null && !event.isPrimary) {
      this.isPinching = true;
      this.viewer.pointer('cancel', 0, 0);
      return;
    }

    const isUsed = event.button === 0 && this.reaches(event) && this.viewer.pointer('down', ...this.pixelOf(event));
    this.pressed = isUsed ? event.pointerId : null;
    this.isPinching = false;
    this.awaitsTouch = isUsed && event.pointerType !== 'mouse';
    this.awaitsClick = isUsed;
    this.canvas.classList.remove('takes-click');
    if (isUsed) {
      keepBack(event);
    }
  }

  private move(event: PointerEvent): void {
    if (this.pressed === null) {
      const [x, y] = event.pointerType !== 'touch' && this.reaches(event) ? this.pixelOf(event) : [-1, -1];
      this.canvas.classList.toggle('takes-click', this.viewer.pointer('move', x, y));
    } else if (event.pointerId === this.pressed) {
      if (!this.isPinching) {
        this.viewer.pointer('move', ...this.pixelOf(event));
      }
      keepBack(event);
    }
  }

  private up(event: PointerEvent): void {
    if (event.pointerId === this.pressed) {
      const isClick = event.type === 'pointerup' && this.reaches(event);
      this.viewer.pointer(isClick ? 'up' : 'cancel', ...this.pixelOf(event));
      this.pressed = null;
      keepBack(event);

      // If a click follows at all, it comes in the same task.
      setTimeout(() => (this.awaitsClick &&= this.pressed !== null));
    }
  }

  private wheel(event: WheelEvent): void {
    const scale = this.canvas.height / this.canvas.clientHeight;
    const pixels = event.deltaY * (pixelsPerWheelUnit[event.deltaMode] ?? 1) * scale;
    if (!event.ctrlKey && this.reaches(event) && this.viewer.scroll(...this.pixelOf(event), pixels)) {
      keepBack(event);
    }
  }

  // Touch events number their fingers in another way than pointer events do. Ours is the one that starts next.
  private touch(event: TouchEvent): void {
    const changed = [...event.changedTouches].map(touch => touch.identifier);
    if (event.type === 'touchstart' && this.awaitsTouch) {
      this.awaitsTouch = false;
      this.touches.add(changed.at(-1)!);
    }
    if (changed.every(finger => this.touches.has(finger))) {
      keepBack(event);
    }
    if (event.type === 'touchend' || event.type === 'touchcancel') {
      changed.forEach(finger => this.touches.delete(finger));
    }
  }

  private mouse(event: MouseEvent): void {
    if (this.awaitsClick && event.detail > 0) {
      keepBack(event);
    }
  }

  private reaches(event: MouseEvent): boolean {
    const isInField = event.composedPath()[0] instanceof HTMLInputElement;
    return this.isOn() && !isInField && !isForPage(event, this.host) && this.sight.showsAt(event.clientX, event.clientY);
  }

  private pixelOf(event: MouseEvent): [number, number] {
    const box = this.canvas.getBoundingClientRect();
    const x = (event.clientX - box.left) / box.width;
    const y = (event.clientY - box.top) / box.height;
    return [x * this.canvas.width, y * this.canvas.height];
  }
}
