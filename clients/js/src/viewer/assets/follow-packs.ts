import type { ServerAssets } from './server-assets.js';

const pause = 250;
const pauseAfterFailure = 3000;

/** A download that has taken this long may be waiting for a connection. */
const stalledAfter = 1000;

const sleep = (milliseconds: number) => new Promise(resolve => setTimeout(resolve, milliseconds));

/**
 * Keeps a request open that the server answers when its packs change. Over HTTP/1.1 a browser has six connections to a server for
 * all its pages, so the request gives way to a download that has stalled, and a hidden page holds none.
 */
export async function followPacks(assets: ServerAssets, isWatched: () => boolean): Promise<never> {
  const shouldWait = () => isWatched() && (assets.downloads.waitedFor ?? 0) < stalledAfter;
  for (let hasLostTouch = false; ; await sleep(pause)) {
    if (!shouldWait()) {
      continue;
    }

    const waiting = new AbortController();
    const watch = setInterval(() => {
      if (!shouldWait()) {
        waiting.abort();
      }
    }, pause);
    try {
      // A server that has restarted does not know the version that this page has.
      await assets.refresh(hasLostTouch ? undefined : waiting.signal);
      hasLostTouch = false;
    } catch {
      // While the server is away, what has been downloaded will do.
      hasLostTouch = true;
      await sleep(waiting.signal.aborted ? 0 : pauseAfterFailure);
    } finally {
      clearInterval(watch);
    }
  }
}
