import type { Downloads } from './downloads.js';

const mostKeys = 1024;

/**
 * The server answers only for what is on the player's screen, and its screen may be a moment ahead of the viewer's. So a key with
 * no answer is asked for again, if it is still needed then. After a few times it counts as missing for a while.
 */
const mostRefusals = 3;
const pauseAfterRefusal = 200;
const missingFor = 10_000;
const missing = JSON.stringify({ phrases: [] });

interface Line {
  json?: string;
  /** When it must be asked for again. Until the answer has come, the old one is used. */
  goodUntil: number;
  refusals: number;
}

/** The translations that viewers of this page have needed. */
export class Lines {
  /** The tokens of those viewers. */
  readonly holders = new Set<{ token: string }>();

  private readonly languages = new Map<string, { lines: Map<string, Line>; wanted: Set<string> }>();
  private edition = 0;

  constructor(private readonly downloads: Downloads) {}

  /** A translation as the server's JSON, or null until it has come. */
  find(key: string, language: string): string | null {
    const book = this.languages.get(language) ?? { lines: new Map<string, Line>(), wanted: new Set<string>() };
    this.languages.set(language, book);
    const line = book.lines.get(key);
    if (!line || line.goodUntil <= performance.now()) {
      book.wanted.add(key);
      this.downloads.start(`lines ${language}`, () => this.download(language, book.wanted, book.lines));
    }
    return line?.json ?? null;
  }

  /** The packs have changed. */
  outdate(): void {
    this.edition++;
    for (const { lines } of this.languages.values()) {
      lines.forEach(line => (line.goodUntil = 0));
    }
  }

  private async download(language: string, wanted: Set<string>, lines: Map<string, Line>): Promise<void> {
    const keys = [...wanted].slice(0, mostKeys);
    const edition = this.edition;
    const answers = await this.askAsEachViewer(language, keys);
    wanted.clear();
    for (const [key, answer] of answers) {
      lines.set(key, { json: JSON.stringify(answer), goodUntil: edition === this.edition ? Infinity : 0, refusals: 0 });
    }

    const refused = keys.filter(key => !answers.has(key));
    for (const key of refused) {
      const line = lines.get(key) ?? { goodUntil: 0, refusals: 0 };
      line.refusals++;
      const givenUp = { json: line.json ?? missing, goodUntil: performance.now() + missingFor, refusals: 0 };
      lines.set(key, line.refusals < mostRefusals ? line : givenUp);
    }
    if (refused.length > 0) {
      await new Promise(resolve => setTimeout(resolve, pauseAfterRefusal));
    }
  }

  private async askAsEachViewer(language: string, keys: string[]): Promise<Map<string, object>> {
    const tokens = new Set([...this.holders].map(holder => holder.token));
    const results = await Promise.allSettled([...tokens].map(async credential => {
      const response = await this.downloads.request('/lines', { body: { language, keys }, credential });
      return Object.entries(((await response.json()) as { lines: Record<string, object> }).lines);
    }));

    // One player's token may have ended while another's holds.
    const answered = results.filter(result => result.status === 'fulfilled');
    if (answered.length === 0 && results[0]?.status === 'rejected') {
      throw results[0].reason;
    }
    return new Map(answered.flatMap(result => result.value));
  }
}
