// A player's screen, over a backdrop that stands in for the game. The browser viewer draws it, or else the server does.

import { get, latest } from './api.js';
import { el, fill, say, visible } from './dom.js';
import { openPictureStage } from './stage-pictures.js';
import { openViewerStage } from './stage-viewer.js';
import { localized } from './time.js';

const sizes = ['854x480', '1280x720', '1920x1080', '2560x1080', '1024x768', '720x1280'];
export const asSeen = 'As seen';
const backdrops = ['Dusk', 'Black', 'Daylight'];

/**
 * Fills a panel's stage and options, and returns its canvas and the ways to redraw and to clear it. The source has:
 * - `scene()`: null, or the instant `at` that is to show and a `subject`, which is another value when the screens are others;
 * - `fetchScreens(scene)`: `{ packets, from, until, knownUntil }`, the screens round that instant, and up to when they are final;
 * - `fetchPicture(scene, query)`: the response with the server's picture of it;
 * - `viewer()`, if the screen is a player's: null, or the `size` and `settings` that their viewer had.
 */
export function createStage(panel, source, { size: firstSize, onFrame = undefined }) {
  const canvas = el('canvas', { role: 'img' });
  const notice = el('p.notice', { role: 'status' });
  const size = choice('Screen size', source.viewer ? [asSeen, ...sizes] : sizes, firstSize, draw);
  const backdrop = choice('Backdrop', backdrops, 'Dusk', () => { canvas.dataset.backdrop = backdrop.value; });
  canvas.dataset.backdrop = backdrop.value;
  fill(panel.querySelector('.stage'), canvas, notice);
  fill(panel.querySelector('.stage-options'), size, backdrop);
  resize();

  let painter = null;
  const listener = {
    onFrame: scene => {
      say(notice, '');
      onFrame?.(canvas, scene);
    },
    onError: error => {
      painter?.clear();
      say(notice, visible(localized(error.message)));
    },
  };

  const open = latest(async () => {
    if (painter) return;
    const { drawsInBrowser } = await get('stage');
    const viewer = drawsInBrowser ? await openViewerStage(canvas, source, listener) : null;
    canvas.dataset.drawnBy = viewer ? 'browser' : 'server';
    painter = viewer ?? openPictureStage(canvas, source, listener);
    painter.draw();
  }, { onError: listener.onError });

  return { canvas, draw, clear: () => painter?.clear() };

  function draw() {
    resize();
    if (painter) painter.draw();
    else if (source.scene()) open();
  }

  function resize() {
    const wanted = size.value === asSeen ? source.viewer()?.size ?? '1280x720' : size.value;
    const [width, height] = wanted.split('x').map(Number);
    if (canvas.width === width && canvas.height === height) return;
    Object.assign(canvas, { width, height });
    canvas.style.setProperty('--ratio', width / height);
  }

  function choice(label, values, first, onChange) {
    const name = `embers.${panel.id}.${label}`;
    const select = el('select.quiet', { 'aria-label': label, title: label },
      values.map(value => el('option', { value }, value.replace(/(?<=\d)x/, ' × '))));
    select.value = values.includes(localStorage.getItem(name)) ? localStorage.getItem(name) : first;
    select.addEventListener('change', () => {
      localStorage.setItem(name, select.value);
      onChange();
    });
    return select;
  }
}
