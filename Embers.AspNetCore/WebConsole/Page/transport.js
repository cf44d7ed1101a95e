// The row of controls above the timeline.

import { $, showPlaying } from './dom.js';
import { seek, setSpeed, stepEvent, stepTicks, toggleLive, togglePlay, zoom } from './playhead.js';
import { isReplaying, state, update, watch } from './state.js';
import { bindTimeField } from './time-field.js';

const actions = {
  'event-back': () => stepEvent('previous'),
  'tick-back': () => stepTicks(-1),
  play: togglePlay,
  'tick-on': () => stepTicks(1),
  'event-on': () => stepEvent('next'),
  live: toggleLive,
  'zoom-out': () => zoom(2),
  'zoom-in': () => zoom(0.5),
};

for (const [id, action] of Object.entries(actions)) $(id).addEventListener('click', () => isReplaying() && action());

$('speed').addEventListener('change', () => setSpeed(Number($('speed').value)));
$('instant').addEventListener('focus', () => update({ motion: 'paused' }));
bindTimeField($('instant'), 'at', at => seek(at));

watch(['page', 'motion'], () => {
  showPlaying($('play'), state.motion !== 'paused');
  $('live').setAttribute('aria-pressed', String(state.motion === 'live'));
});
