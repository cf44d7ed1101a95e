// Plays the playground's message in a loop.

import { get, request } from './api.js';
import { $, el, fill, say, showPlaying } from './dom.js';
import { createStage } from './stage.js';
import { state, watch } from './state.js';
import { tick } from './time.js';

const ticksWithNoEnd = 200;
const slider = $('preview-time');

const language = $('preview-language');
let message = null;
let elapsed = 0;
let isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
let frame = null;

const stage = createStage($('preview'), {
  language: () => language.value || undefined,
  scene: () => state.page === 'playground' && message && { subject: message, at: Math.round(elapsed) },
  fetchPicture: ({ subject, at }, query) => request('console/api/preview', { ...query, elapsed: at }, subject),
  fetchScreens: async ({ subject }) => {
    const response = await request('console/api/preview', { packets: true }, subject);
    return { packets: await response.arrayBuffer(), from: 0, until: Infinity, knownUntil: Infinity };
  },
}, { size: '1280x720' });

stage.label('The message, as a player would see it');

export function showPreview(body, durationTicks) {
  slider.max = String((durationTicks ?? ticksWithNoEnd) - 1);
  // A still preview starts past any fade-in.
  const start = message === null && !isPlaying ? Number(slider.max) * tick / 2 : elapsed;
  message = body;
  show(Math.min(start, Number(slider.max) * tick));
}

function show(milliseconds) {
  elapsed = milliseconds;
  slider.valueAsNumber = Math.floor(elapsed / tick);
  say($('preview-tick'), `tick ${slider.value}`);
  stage.draw();
}

function play(value) {
  isPlaying = value;
  showPlaying($('preview-play'), isPlaying);
  cancelAnimationFrame(frame);
  const advance = last => {
    frame = requestAnimationFrame(time => {
      if (message) show((elapsed + Math.max(0, time - last)) % ((Number(slider.max) + 1) * tick));
      advance(time);
    });
  };
  if (isPlaying && state.page === 'playground') advance(performance.now());
}

$('preview-play').addEventListener('click', () => play(!isPlaying));
slider.addEventListener('input', () => {
  play(false);
  show(slider.valueAsNumber * tick);
});
language.addEventListener('change', stage.draw);

async function listLanguages() {
  const picked = language.value;
  const names = await get('languages').catch(() => []);
  fill(language, names.map(name => el('option', {}, name))).hidden = names.length < 2;
  language.value = names.includes(picked) ? picked : 'en_us';
}

watch(['page'], () => {
  play(isPlaying);
  if (state.page === 'playground') listLanguages();
});
