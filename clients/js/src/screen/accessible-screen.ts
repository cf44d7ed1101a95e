import type { DescribedMessage, Viewer } from './contract.js';
import { create, setText } from './dom.js';
import { MessageLog } from './message-log.js';
import { busyControls, controls } from './page-events.js';
import { QuestionDialog } from './question-dialog.js';

/** The focus goes back to the page only after this long with no question, or a hurried Enter would press the page's button. */
const focusReturnsAfter = 700;

/** What the canvas draws, as elements: a dialog for each message that waits, and a log of the rest. It also moves the focus. */
export class AccessibleScreen {
  readonly element = create('div', { class: 'controls' });
  private readonly log = new MessageLog();
  private readonly focusText = create('p', { class: 'unseen', 'aria-live': 'polite' });
  private readonly dialogs = new Map<string, QuestionDialog>();
  private readonly announced = new Set<string>();
  private active: QuestionDialog | null = null;
  private wantsFocus = false;
  private lender: HTMLElement | null = null;
  private returning: ReturnType<typeof setTimeout> | undefined;

  /**
   * @param isSeen Whether the player can see the screen.
   * @param takesKeys Whether the game lets the element have the keyboard.
   */
  constructor(
    private readonly host: HTMLElement,
    private readonly viewer: Viewer,
    private readonly canvas: HTMLCanvasElement,
    private readonly isSeen: () => boolean,
    private readonly takesKeys: () => boolean,
  ) {
    this.element.append(this.log.element, this.focusText);
  }

  private get focused(): Element | null {
    return this.host.shadowRoot!.activeElement;
  }

  update(messages: DescribedMessage[]): void {
    const hadFocus = this.focused !== null;
    const added = this.updateDialogs(messages);
    const active = this.dialogs.get(messages.find(message => message.question?.isActive)?.key ?? '') ?? null;
    this.wantsFocus = active !== null && (this.wantsFocus || active !== this.active);
    if (hadFocus && (active !== this.active || !active?.hasField)) {
      active?.focus();
    }
    this.active = active;
    this.takeFocus();

    // A dialog that has the focus is read out for that reason, so only the others are announced.
    added.filter(key => !this.dialogs.get(key)!.element.contains(this.focused)).forEach(key => this.announced.add(key));
    this.log.update(messages.filter(message => !message.question || this.announced.has(message.key)));
    if (!active) {
      this.sayFocus('');
      this.returnFocusLater();
    }
  }

  /** Says which choice has the focus, for a player whose browser's focus is elsewhere, as with a pad. */
  sayFocus(text: string): void {
    this.focusText.ariaHidden = this.focused instanceof HTMLButtonElement ? 'true' : null;
    setText(this.focusText, text);
  }

  /** Brings the browser's focus to a new question, once that can be seen. Otherwise Enter would go to a button of the page. */
  takeFocus(): void {
    if (!this.wantsFocus || !this.active || !document.hasFocus() || !this.isSeen()) {
      return;
    }

    // A game's canvas keeps the focus, since the game may listen there. The keys for a choice reach the element anyway.
    const holder = deepestFocus();
    const holds = (selector: string) => holder?.closest(selector)?.contains(this.host) === false;
    const isNeeded = this.active.hasField || (this.takesKeys() && (holder === document.body || holds(controls)));
    this.wantsFocus = false;
    if (!this.focused && isNeeded && !holds(busyControls)) {
      this.lender = holder instanceof HTMLElement && holder !== document.body ? holder : this.lender;
      this.active.focus();
    }
  }

  /** Gives the keys of the dialogs that are new. */
  private updateDialogs(messages: DescribedMessage[]): string[] {
    for (const [key, dialog] of this.dialogs) {
      if (!messages.some(message => message.key === key && message.question)) {
        dialog.element.remove();
        this.dialogs.delete(key);
        this.announced.delete(key);
      }
    }

    const added = messages.filter(message => message.question && !this.dialogs.has(message.key)).map(message => message.key);
    for (const key of added) {
      const dialog = new QuestionDialog(key, this.viewer, this.canvas, this.isSeen);
      this.dialogs.set(key, dialog);
      this.focusText.before(dialog.element);
    }

    const continueLabel = this.host.getAttribute('continue-label') ?? 'Continue';
    for (const message of messages) {
      this.dialogs.get(message.key)?.update(message, message.question!, continueLabel);
    }
    return added;
  }

  private returnFocusLater(): void {
    this.returning ??= setTimeout(() => {
      this.returning = undefined;
      if (!this.active) {
        (deepestFocus() === document.body ? this.lender : null)?.focus({ preventScroll: true });
        this.lender = null;
      }
    }, focusReturnsAfter);
  }
}

function deepestFocus(): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) {
    element = element.shadowRoot.activeElement;
  }
  return element;
}
