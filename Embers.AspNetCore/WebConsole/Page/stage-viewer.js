// Draws a stage with the browser viewer, from screens that are fetched a stretch at a time.

import { apiKey, isSaved, latest } from './api.js';

/** Milliseconds: how far ahead the next stretch is fetched, and how long screens that may yet change are trusted. */
const readAhead = 2000;
const trustedFor = 100;

const usualSettings = { language: 'en_us', textScale: 1, guiScale: 0, reducedMotion: false, noFlashing: false, disabledEffects: [] };
const pausesBeforeTries = [0, 500, 2000];

// The stages of a page share one renderer, and so one version of the packs. Null is the server's own, and undefined is neither.
let packsInUse = null;
let isSwitchingPacks = false;

/** Null if the viewer cannot run here. */
export async function openViewerStage(canvas, source, { prepare, onFrame, onError }) {
  let viewer;
  let usePacks;
  let held = null;

  const load = latest(async () => {
    const scene = source.scene();
    if (!scene || !needsScreens(scene)) return;
    const { packets, ...span } = await source.fetchScreens(scene);
    viewer.load(new Uint8Array(packets));
    held = { ...span, subject: scene.subject, fetchedAt: performance.now() };

    // The playhead may have outrun a busy stretch already.
    const newest = source.scene();
    if (newest?.subject === scene.subject) paint(isHeld(newest) ? newest : scene);
  }, { pause: 20, onError });

  for (const pause of pausesBeforeTries) {
    viewer ??= await new Promise(resolve => setTimeout(resolve, pause)).then(open).catch(error => {
      if (isSaved) throw Object.assign(new Error(`This browser cannot draw the screen: ${error.message}`), { status: 501 });
      console.warn('The browser cannot draw the stage:', error.message);
    });
  }
  if (!viewer) return null;
  document.addEventListener('packs-switched', draw);
  return { draw, clear };

  async function open() {
    const module = await import('../viewer/viewer.js');
    usePacks = module.usePacks;
    return module.openViewer({ canvas, getToken: async () => apiKey(), keepsPicture: true, onAssets: () => queueMicrotask(draw) });
  }

  async function switchPacks(version) {
    if (isSwitchingPacks) return;
    isSwitchingPacks = true;
    packsInUse = undefined;
    try {
      await usePacks(version);
      packsInUse = version;
    } catch (error) {
      onError(error);
      await new Promise(resolve => setTimeout(resolve, pausesBeforeTries.at(-1)));
    }
    isSwitchingPacks = false;
    document.dispatchEvent(new Event('packs-switched'));
  }

  function isHeld({ subject, at }) {
    return held?.subject === subject && at >= held.from && at < held.until;
  }

  function needsScreens(scene) {
    if (!isHeld(scene)) return true;
    if (isSaved) return false;
    const isRunningOut = scene.at > Math.max(held.until - readAhead, (held.from + held.until) / 2);
    return isRunningOut || (scene.at > held.knownUntil && performance.now() - held.fetchedAt > trustedFor);
  }

  function draw() {
    const scene = source.scene();
    if (!scene) return;
    if (needsScreens(scene)) load();
    if (isHeld(scene)) paint(scene);
  }

  // A stage of another size does without the settings that are about the player's own display.
  function settingsOf(seen, language = usualSettings.language) {
    if (!seen) return { ...usualSettings, language };
    const hasOwnSize = seen.size === `${canvas.width}x${canvas.height}`;
    return hasOwnSize ? seen.settings : { ...seen.settings, guiScale: 0, pixelRatio: 0, zoom: 1, safeArea: [0, 0, 0, 0] };
  }

  function paint(scene) {
    const { viewer: seen, language } = prepare(held.seen);
    if (packsInUse !== (seen?.packs ?? null)) return switchPacks(seen?.packs ?? null);
    viewer.configure(settingsOf(seen, language));
    if (viewer.drawAt(scene.at)) onFrame(scene);
  }

  function clear() {
    held = null;
    viewer.load(new Uint8Array());
    viewer.drawAt(0);
  }
}
