import { refused } from '../../screen/contract.js';

const retryAfter = 5000;

/** How long a new message is held back for its fonts and pictures. After that it is drawn with what there is. */
const longestWait = 10_000;

/** The downloads from the server's /v1/assets. A frame never waits: it asks, does without, and is told when they have ended. */
export class Downloads {
  /** A viewer's token or an API key. */
  credential = '';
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
    return this.underWay.size > 0 && waited < longestWait ? waited : null;
  }

  get isIdle(): boolean {
    return this.underWay.size === 0;
  }

  get hasFailures(): boolean {
    return this.failed.size > 0;
  }

  async get(route: string): Promise<Response> {
    const response = await fetch(new URL(`v1/assets${route}`, this.server), {
      headers: { Authorization: `Bearer ${this.credential}` },
    });
    if (response.ok) {
      return response;
    }

    const problem = (await response.json().catch(() => null)) as { detail?: string } | null;
    const cause = problem?.detail ?? `The server answered ${response.status}.`;
    const mayPass = response.status === 429 || (response.status >= 500 && response.status !== 501);
    throw mayPass ? new Error(cause) : refused(cause);
  }

  /** Starts a download, unless it is under way or has just failed. */
  start(route: string, take: (response: Response) => Promise<void>): void {
    if (this.underWay.has(route) || this.failed.has(route)) {
      return;
    }

    if (this.underWay.size === 0) {
      this.busySince = performance.now();
    }
    this.underWay.add(route);
    void this.get(route)
      .then(take)
      .catch((error: Error) => this.fail(route, error))
      .finally(() => this.end(route));
  }

  /** Resolves when nothing is downloading. */
  settled(): Promise<void> {
    return this.underWay.size === 0 ? Promise.resolve() : new Promise(resolve => this.waiters.push(resolve));
  }

  private fail(route: string, error: Error): void {
    this.failed.add(route);
    this.onWarning(`A font or pack file could not be downloaded: ${error.message}`);
    setTimeout(() => {
      this.failed.delete(route);
      this.onSettled();
    }, retryAfter);
  }

  private end(route: string): void {
    this.underWay.delete(route);
    if (this.underWay.size === 0) {
      this.onSettled();
      this.waiters.forEach(resolve => resolve());
      this.waiters = [];
    }
  }
}
