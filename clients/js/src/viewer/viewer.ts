// /viewer/viewer.js: the renderer of the server that this file came from. All the viewers of a page share it, and its downloads.

import { refused, type Viewer, type ViewerOptions } from '../screen/contract.js';
import { Downloads } from './assets/downloads.js';
import { followPacks } from './assets/follow-packs.js';
import { ServerAssets } from './assets/server-assets.js';
import { CanvasViewer } from './canvas-viewer.js';
import { startRenderer } from './runtime.js';

const server = new URL('..', import.meta.url);
const downloads = new Downloads(server);
const assets = new ServerAssets(downloads);
const viewers = new Set<CanvasViewer>();

const starting = startRenderer(assets).then(renderer => {
  const afterwards = (change: () => void) => () => {
    change();
    viewers.forEach(viewer => viewer.assetsChanged());
  };
  assets.onListing = afterwards(() => renderer.ListAssets());
  downloads.onSettled = afterwards(() => renderer.ReloadAssets());
  downloads.onWarning = warning => viewers.forEach(viewer => viewer.warn(warning));
  renderer.ListAssets();
  return renderer;
});

// Whoever opens a viewer is told of a failure.
starting.catch(() => {});

void followPacks(assets, () => viewers.size > 0 && !document.hidden && downloads.packs === null);

/**
 * For recordings: makes all the page's viewers draw with a version of the packs that the event log keeps, or with null the
 * server's own. It takes an API key. Draw nothing, and do not call it again, until it has ended.
 */
export async function usePacks(version: string | null): Promise<void> {
  await downloads.settled();
  downloads.packs = version;
  await assets.refresh();
}

export async function openViewer(given: ViewerOptions): Promise<Viewer> {
  // The server gives a line only to a player whose screen has it, and a page may show several players.
  const holder = { token: '' };
  const options = { ...given, getToken: async () => (holder.token = (await given.getToken()).trim()) };
  const token = await options.getToken();
  if (!/^[ -~]+$/.test(token)) {
    throw refused("This is not a viewer's token: a token is one word of ASCII.");
  }

  downloads.credential = token;
  await assets.refresh();
  const renderer = await starting;
  for (;;) {
    await downloads.settled();
    try {
      const viewer = new CanvasViewer(renderer, server, downloads, options, token, () => {
        viewers.delete(viewer);
        assets.lines.holders.delete(holder);
      });
      viewers.add(viewer);
      assets.lines.holders.add(holder);
      return viewer;
    } catch (error) {
      // A renderer needs its default font, and looking for that may have started a download.
      if (downloads.isIdle) {
        throw downloads.hasFailures ? new Error('The default font could not be downloaded.') : refused((error as Error).message);
      }
    }
  }
}
