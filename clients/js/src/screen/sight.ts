import type { Box, DescribedMessage, Viewer } from './contract.js';

/** Where a box is looked at, as shares of its width and its height. */
const samples = [1 / 6, 1 / 2, 5 / 6];
const visibly = { opacityProperty: true, visibilityProperty: true };

/** Tells whether the player can see the screen: it is drawn, it is not hidden, and the page has put nothing over it. */
export class Sight {
  private isEmpty = true;
  private question: Box | null = null;
  private isQuestionGone = true;

  constructor(
    private readonly host: Element,
    private readonly canvas: HTMLCanvasElement,
    private readonly viewer: Viewer,
  ) {}

  follow(messages: DescribedMessage[]): void {
    const question = messages.find(message => message.question?.isActive)?.question;
    this.isEmpty = messages.length === 0;
    this.isQuestionGone = !question;
    if (question) {
      this.question = question.choices[question.focus]?.box ?? question.box;
    }
  }

  /** Whether some part can be seen of the choice that a key would pick, or else of the question, or else of the screen. */
  isSeen(): boolean {
    if (!this.isDrawn()) {
      return false;
    }

    // A step that runs only while watched leaves the screen when it is covered, and must not come back until its place is clear.
    const isSeen = this.showsSomeOf(this.question ?? [0, 0, this.canvas.width, this.canvas.height]);
    if (isSeen && this.isQuestionGone) {
      this.question = null;
    }
    return isSeen;
  }

  /** Whether a message could be seen at a point of the window. */
  showsAt(x: number, y: number): boolean {
    return !this.isEmpty && this.isDrawn() && this.isUncoveredAt(x, y);
  }

  private isDrawn(): boolean {
    return !document.hidden && this.viewer.canDraw() && isVisible(this.canvas);
  }

  private showsSomeOf([left, top, width, height]: Box): boolean {
    const { x, y, width: cssWidth, height: cssHeight } = this.canvas.getBoundingClientRect();
    const across = (pixel: number) => x + (pixel / (this.canvas.width || 1)) * cssWidth;
    const down = (pixel: number) => y + (pixel / (this.canvas.height || 1)) * cssHeight;
    const from = { x: Math.max(0, across(left)), y: Math.max(0, down(top)) };
    const to = { x: Math.min(innerWidth, across(left + width)), y: Math.min(innerHeight, down(top + height)) };
    const showsAt = (right: number, below: number) =>
      this.isUncoveredAt(from.x + (to.x - from.x) * right, from.y + (to.y - from.y) * below);
    return to.x > from.x && to.y > from.y && samples.some(right => samples.some(below => showsAt(right, below)));
  }

  // The browser's hit test finds only what takes the pointer, so the canvas takes it for the moment.
  private isUncoveredAt(x: number, y: number): boolean {
    this.canvas.style.pointerEvents = 'auto';
    const stack = (this.host.getRootNode() as Document | ShadowRoot).elementsFromPoint(x, y);
    this.canvas.style.pointerEvents = '';
    const place = stack.indexOf(this.host);
    return place >= 0 && !stack.slice(0, place).some(hidesWhatIsUnder);
  }
}

function isVisible(element: Element): boolean {
  // Safari has had this method only since 17.4. Without it, the hit test finds all but an opacity of 0.
  return !('checkVisibility' in element) || element.checkVisibility(visibly);
}

/** A game may lay a clear element over everything to catch the pointer, and that hides nothing. */
function hidesWhatIsUnder(element: Element): boolean {
  const style = getComputedStyle(element);
  const alpha = /(?:^rgba\(.*,|\/) ([\d.]+)\)$/.exec(style.backgroundColor)?.[1] ?? '1';
  const paints = Number(alpha) >= 0.5 || style.backgroundImage !== 'none' || element.matches('img, video, iframe');
  return paints && isVisible(element);
}
