// A player's screen, over a backdrop that stands in for the game. The browser viewer draws it, or else the server does.

import { get, latest } from './api.js';
import { el, fill, say, visible } from './dom.js';
import { openPictureStage } from './stage-pictures.js';
import { openViewerStage } from './stage-viewer.js';

const sizes = ['854x480', '1280x720', '1920x1080', '2560x1080', '1024x768', '720x1280'];
export const asSeen = 'As seen';
const backdrops = ['Dusk', 'Black', 'Daylight'];

/**
 * Fills a panel's stage and options, and returns its canvas and the ways to redraw and to clear it. The source has:
 * - `scene()`: null, or the instant `at` that is to show and a `subject`, which is another value when the screens are others;
 * - `fetchScreens(scene)`: `{ packets, from, until, knownUntil, seen }`, the screens round that instant, and up to when they are final;
 * - `fetchPicture(scene, query)`: the response with the server's picture of it;
 * - `seen()`, if the screen is a player's: null, or how it was drawn by the `last` viewer to report and by `all` of them;
 * - `language()`, if it is not.
 */
export function createStage(panel, source, { size: firstSize, onFrame = undefined }) {
  let canvas = el('canvas', { role: 'img' });
  const notice = el('p.notice', { role: 'status' });
  const doubt = el('p.doubt', { role: 'status' });
  const viewers = el('select.quiet', { 'aria-label': 'Viewer', title: 'Which viewer', hidden: '', onchange: draw });
  const size = choice('Screen size', source.seen ? [asSeen, ...sizes] : sizes, firstSize, draw);
  const backdrop = choice('Backdrop', backdrops, 'Dusk', () => { canvas.dataset.backdrop = backdrop.value; });
  canvas.dataset.backdrop = backdrop.value;
  fill(panel.querySelector('.stage'), canvas, notice).after(doubt);
  fill(panel.querySelector('.stage-options'), viewers, size, backdrop);
  prepare(null);

  let painter = null;
  const listener = {
    prepare,
    onFrame: scene => {
      say(notice, '');
      onFrame?.(canvas, scene);
    },
    onError: error => {
      painter?.clear();
      say(notice, visible(error.message));
    },
  };
  const open = latest(async () => {
    if (painter) return;
    say(notice, 'Loading the viewer…');
    const { drawsInBrowser } = await get('stage');
    const viewer = drawsInBrowser ? await openViewerStage(canvas, source, listener) : null;
    if (drawsInBrowser && !viewer) {
      // A canvas that has been asked for WebGL gives no other context.
      canvas.replaceWith(canvas = canvas.cloneNode());
    }
    canvas.dataset.drawnBy = viewer ? 'browser' : 'server';
    painter = viewer ?? openPictureStage(canvas, source, listener);
    painter.draw();
  }, { onError: listener.onError });
  return { label: text => canvas.setAttribute('aria-label', text), draw, clear: () => painter?.clear() };

  function draw() {
    if (painter) painter.draw();
    else if (source.scene()) open();
  }

  /** Sizes the canvas for the viewer that is picked, and gives that viewer, its number if one was picked, and the language. */
  function prepare(seen) {
    const all = seen?.all ?? [];
    listViewers(all);
    const number = all[Number(viewers.value) - 1] ? viewers.value : null;
    const viewer = number ? all[number - 1] : seen?.last;
    say(doubt, viewer?.doubt ?? '');
    const [width, height] = (size.value === asSeen ? viewer?.size ?? '1280x720' : size.value).split('x').map(Number);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      canvas.style.setProperty('--ratio', width / height);
    }
    return { viewer, number, language: source.language?.() };
  }

  function listViewers(all) {
    const nameOf = ({ size, settings }, i) => visible(`${i + 1}: ${size.replace('x', ' × ')}, ${settings.language}`);
    const names = ['Latest viewer', ...all.map(nameOf)];
    if (names.join('') === viewers.textContent) return;
    const picked = viewers.value;
    fill(viewers, names.map((name, i) => el('option', { value: i }, name)));
    viewers.value = picked && picked < names.length ? picked : '0';
    viewers.hidden = all.length < 2;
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
