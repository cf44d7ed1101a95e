import type { Viewer, ViewerModule, ViewerOptions } from './contract.js';

/** A browser remembers that a module failed to load, so each new try has an address of its own. */
const failures = new Map<string, number>();

/** Loads the renderer from a server, once for all the page's elements, and opens a viewer with it. */
export async function loadViewer(server: URL, options: ViewerOptions): Promise<Viewer> {
  const attempt = failures.get(server.href) ?? 0;
  const url = new URL(attempt === 0 ? 'viewer/viewer.js' : `viewer/viewer.js?attempt=${attempt}`, server);
  let module: ViewerModule | undefined;
  try {
    module = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url.href)) as ViewerModule;
    return await module.openViewer(options);
  } catch (error) {
    if (module && (error as Error).name !== 'RuntimeLoadError') {
      throw error;
    }

    failures.set(server.href, attempt + 1);
    throw new Error(`The viewer could not be loaded from ${server.href}: ${(error as Error).message}`, { cause: error });
  }
}
