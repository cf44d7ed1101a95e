const keptLines = 20;

/** Reads a screen aloud. A player's text only ever becomes a text node. */
export class LiveRegion {
  readonly element = document.createElement('div');

  constructor() {
    this.element.setAttribute('role', 'log');
    this.element.setAttribute('aria-live', 'polite');
  }

  say(text: string): void {
    const line = document.createElement('p');
    line.textContent = text;
    this.element.append(line);
    if (this.element.childElementCount > keptLines) {
      this.element.firstElementChild?.remove();
    }
  }
}
