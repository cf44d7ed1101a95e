import { isRefusal, refused } from '../../screen/contract.js';

const retryAfter = 5000;

/** How long a new message is held back for its pictures. After that it is drawn with what there is. */
const longestWait = 10_000;

/** With no translation or no glyphs a message is blank, so these are waited for longer, and tried again meanwhile. */
const ofText = ['lines', 'coverage', 'faces', 'glyphs'];
const longestWaitForText = 60_000;
const retryTextAfter = 1000;

interface RequestOptions {
  body?: object;
  credential?: string;
  signal?: AbortSignal;
}

/** The downloads from the server's /v1/assets. A frame never waits: it asks, does without, and is told when they have ended. */
export class Downloads {
  /** A viewer's token or an API key. */
  credential = '';
  /** The version of the packs to ask for, or null for those that the server has now. */
  packs: string | null = null;

  /** How often something has been asked for that had yet to come. */
  misses = 0;
  onSettled: () => void = () => {};
  onWarning: (warning: string) => void = () => {};

  private readonly underWay = new Set<string>();
  private readonly failed = new Set<string>();
  private waiters: (() => void)[] = [];
  private busySince = 0;

  constructor(private readonly server: URL) {}

  /** For how many milliseconds something has been downloading, or null if nothing is worth waiting for. */
  get waitedFor(): number | null {
    const waited = performance.now() - this.busySince;
    const longest = this.isFetching(...ofText) ? longestWaitForText : longestWait;
    return this.underWay.size > 0 && waited < longest ? waited : null;
  }

  get isIdle(): boolean {
    return this.underWay.size === 0;
  }

  get hasFailures(): boolean {
    return this.failed.size > 0;
  }

  /** Gets a route, or with a body posts to it. */
  async request(route: string, { body, credential = this.credential, signal }: RequestOptions = {}): Promise<Response> {
    const url = new URL(`v1/assets${route}`, this.server);
    if (this.packs !== null) {
      url.searchParams.set('packs', this.packs);
    }

    const response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: { Authorization: `Bearer ${credential}` },
      body: body ? JSON.stringify(body) : null,
      signal: signal ?? null,
    });
    if (response.ok) {
      return response;
    }

    const problem = (await response.json().catch(() => null)) as { detail?: string } | null;
    const cause = problem?.detail ?? `The server answered ${response.status}.`;
    const mayPass = response.status === 429 || (response.status >= 500 && response.status !== 501);
    throw mayPass ? new Error(cause) : refused(cause);
  }

  /**
   * Starts a download, unless one of that name is under way or has just failed. It runs after the frame, so it can ask for all
   * that the frame has missed at once.
   */
  start(name: string, download: () => Promise<void>): void {
    this.misses++;
    if (this.underWay.has(name) || this.failed.has(name)) {
      return;
    }

    if (this.underWay.size === 0) {
      this.busySince = performance.now();
    }
    this.underWay.add(name);
    void Promise.resolve()
      .then(() => this.run(name, download))
      .catch((error: Error) => this.fail(name, error))
      .finally(() => this.end(name));
  }

  /** Whether a download whose name starts in one of these ways is under way. */
  isFetching(...starts: string[]): boolean {
    return [...this.underWay].some(name => starts.some(start => name.startsWith(start)));
  }

  /** Resolves when nothing is downloading. */
  settled(): Promise<void> {
    return this.underWay.size === 0 ? Promise.resolve() : new Promise(resolve => this.waiters.push(resolve));
  }

  private async run(name: string, download: () => Promise<void>): Promise<void> {
    for (;;) {
      try {
        return await download();
      } catch (error) {
        if (isRefusal(error) || this.waitedFor === null || !ofText.some(start => name.startsWith(start))) {
          throw error;
        }
        await new Promise(resolve => setTimeout(resolve, retryTextAfter));
      }
    }
  }

  private fail(name: string, error: Error): void {
    this.failed.add(name);
    this.onWarning(`A font, a translation or a picture could not be downloaded: ${error.message}`);
    setTimeout(() => {
      this.failed.delete(name);
      this.onSettled();
    }, retryAfter);
  }

  private end(name: string): void {
    this.underWay.delete(name);
    if (this.underWay.size === 0) {
      this.onSettled();
      this.waiters.forEach(resolve => resolve());
      this.waiters = [];
    }
  }
}
