// A picture from the server's renderer, over a backdrop that stands in for the game.

import { latest } from './api.js';
import { el, fill, say, visible } from './dom.js';

const sizes = ['854x480', '1280x720', '1920x1080', '2560x1080', '1024x768', '720x1280'];
const backdrops = ['Dusk', 'Black', 'Daylight'];

/** Fills a panel's stage and options. `fetchFrame(query)` gives the response, or null for none. Returns the way to redraw. */
export function createStage(panel, fetchFrame, { size: firstSize, onFrame }) {
  const canvas = el('canvas', { role: 'img', width: 1280, height: 720 });
  const notice = el('p.notice', { role: 'status' });
  const size = choice('Screen size', sizes, firstSize, () => draw());
  const backdrop = choice('Backdrop', backdrops, 'Dusk', () => { canvas.dataset.backdrop = backdrop.value; });
  canvas.dataset.backdrop = backdrop.value;
  fill(panel.querySelector('.stage'), canvas, notice);
  fill(panel.querySelector('.stage-options'), size, backdrop);

  const draw = latest(async () => {
    const frame = await fetchFrame({ size: size.value, backdrop: 'transparent' });
    if (!frame) return;
    const picture = await createImageBitmap(await frame.response.blob());
    Object.assign(canvas, { width: picture.width, height: picture.height });
    canvas.style.setProperty('--ratio', picture.width / picture.height);
    canvas.getContext('2d').drawImage(picture, 0, 0);
    picture.close();
    say(notice, '');
    onFrame?.(canvas, frame);
  }, {
    // Thirty frames a second is smooth, and leaves the server's cores to the game.
    pause: 20,
    onError: error => {
      canvas.getContext('2d').clearRect(0, 0, canvas.width, canvas.height);
      say(notice, visible(error.message));
    },
  });

  return { canvas, draw };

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
