import type { DescribedMessage } from './contract.js';
import { create, resize, setText } from './dom.js';

interface Entry {
  element: HTMLElement;
  text: HTMLElement;
  bars: HTMLElement[];
}

/** The messages that are on the screen, for a screen reader. It announces each as it comes, and drops it when it leaves. */
export class MessageLog {
  readonly element = create('div', { role: 'log', 'aria-live': 'polite', class: 'unseen' });
  private readonly entries = new Map<string, Entry>();

  update(messages: DescribedMessage[]): void {
    for (const [key, entry] of this.entries) {
      if (!messages.some(message => message.key === key)) {
        entry.element.remove();
        this.entries.delete(key);
      }
    }
    messages.forEach(message => this.write(message));
  }

  private write({ key, speaker, text, bars, isLive }: DescribedMessage): void {
    const known = this.entries.get(key);
    const entry = known ?? { element: create('div'), text: create('p'), bars: [] };

    // A bar or a timer is kept up to date for whoever asks, but its every change is not announced.
    entry.element.ariaLive = known && isLive ? 'off' : null;
    setText(entry.text, speaker ? `${speaker}: ${text}` : text);
    resize(entry.bars, bars.length, () => entry.element.appendChild(create('div', { role: 'progressbar' })));
    entry.bars.forEach((bar, index) => {
      bar.ariaValueNow = String(bars[index]);
      bar.ariaLabel = text.replace(/\d+%/g, '').trim() || text;
    });
    if (!known) {
      entry.element.prepend(entry.text);
      this.entries.set(key, entry);
      this.element.append(entry.element);
    }
  }
}
