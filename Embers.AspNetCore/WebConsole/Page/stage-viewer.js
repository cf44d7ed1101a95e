// Draws a stage with the browser viewer, from screens that are fetched a stretch at a time.

import { apiKey, latest } from './api.js';

/** Milliseconds: how far ahead the next stretch is fetched, and how long screens that may yet change are trusted. */
const readAhead = 2000;
const trustedFor = 100;

const usualSettings = { language: 'en_us', textScale: 1, guiScale: 0, reducedMotion: false, noFlashing: false, disabledEffects: [] };

/** Null if the viewer cannot run here. */
export async function openViewerStage(canvas, source, { onFrame, onError }) {
  let viewer;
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

  try {
    const { openViewer } = await import('../viewer/viewer.js');
    const onAssets = () => queueMicrotask(draw);
    viewer = await openViewer({ canvas, getToken: async () => apiKey(), keepsPicture: true, onAssets });
  } catch (error) {
    console.warn('The server draws the stage, since the browser cannot:', error.message);
    return null;
  }

  return { draw, clear };

  function isHeld({ subject, at }) {
    return held?.subject === subject && at >= held.from && at < held.until;
  }

  function needsScreens(scene) {
    if (!isHeld(scene)) return true;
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
  function settings() {
    const seen = source.viewer?.();
    if (!seen) return usualSettings;
    const hasOwnSize = seen.size === `${canvas.width}x${canvas.height}`;
    return hasOwnSize ? seen.settings : { ...seen.settings, guiScale: 0, pixelRatio: 0, zoom: 1, safeArea: [0, 0, 0, 0] };
  }

  function paint(scene) {
    viewer.configure(settings());
    if (viewer.drawAt(scene.at)) onFrame(scene);
  }

  function clear() {
    held = null;
    viewer.load(new Uint8Array());
    viewer.drawAt(0);
  }
}
