// The replay page: keeps the player's summary, the timeline and the picture in step with the playhead.

import { replayLink } from './address.js';
import { get, latest, now, playerPath, request } from './api.js';
import { $, count, say, toast, visible } from './dom.js';
import './inspector.js';
import './message-list.js';
import { spanAround } from './playhead.js';
import './span-bar.js';
import { createStage } from './stage.js';
import { isReplaying, state, update, watch } from './state.js';
import { iso, minute, second } from './time.js';
import './timeline.js';
import './timeline-gestures.js';
import './transport.js';

/** Asks about the player, and drops the answer if another has been opened since. */
async function ask(route, query, use) {
  const { player } = state;
  const reply = await get(route, { player, ...query });
  if (player === state.player) use(reply);
}

const loadSummary = latest(async () => state.page === 'replay' && ask('player', {}, open), {
  onError: error => open({ sessions: [], problem: error.message }),
});

/** Fills in what the address left out. */
function open(summary) {
  update({ summary });
  if (isReplaying()) return;
  const at = state.motion === 'live' ? now() : state.at ?? state.chosen?.sentAt ?? null;
  const span = state.from !== null ? state : at === null && summary.latest ? summary.latest : spanAround(at ?? now(), minute);
  update({ from: span.from, to: span.to, at: at ?? span.at ?? state.from ?? now() });
}

const loadTimeline = latest(async () => isReplaying() && ask('timeline', { from: state.from, to: state.to }, timeline => update({ timeline })), {
  pause: 150,
  onError: error => update({ timeline: { lanes: [], messages: [], marks: [], sessions: [], events: 0, problem: error.message } }),
});

const loadMoment = latest(async () => state.at !== null && ask('moment', { at: state.at }, moment => update({ moment })), {
  pause: 150,
  onError: () => update({ moment: null }),
});

const stage = createStage($('screen'), {
  scene: () => state.page === 'replay' && state.at !== null ? { subject: state.visit, player: state.player, at: state.at } : null,
  fetchPicture: ({ player, at }, query) => request(`${playerPath(player)}/frame.png`, { ...query, at: iso(at) }),
  fetchScreens: async ({ player, at }) => {
    // A command that is on its way to the disk may yet change the last second.
    const knownUntil = now() - second;
    const response = await request('console/api/screens', { player, at });
    return { packets: await response.arrayBuffer(), from: at, until: Number(response.headers.get('Embers-Until')), knownUntil };
  },
}, { size: '1280x720', onFrame: (canvas, { at }) => { canvas.dataset.at = iso(at); } });

watch(['visit'], () => {
  say($('player-name'), visible(state.player));
  stage.clear();
  loadSummary();
});
watch(['visit', 'from', 'to'], loadTimeline);
watch(['visit', 'at'], () => {
  stage.draw();
  loadMoment();
});

watch(['moment'], () => {
  const { moment } = state;
  const showing = moment?.showing ?? [];
  $('viewer').className = `badge ${moment?.inSession ? 'good' : 'warn'}`;
  say($('viewer'), !moment ? '' : moment.inSession ? 'Viewer attached' : 'No viewer attached');
  say($('showing'), !moment ? '' : `${showing.length ? count(showing.length, 'message') : 'Nothing'} on screen${moment.at > now() ? ', if nothing else is sent' : ''}`);
  stage.canvas.setAttribute('aria-label', `On screen: ${showing.map(visible).join('; ') || 'nothing'}`);
});

// The past does not change, so only a span that reaches the present is read again.
setInterval(() => {
  if (isReplaying() && !document.hidden && state.timeline?.now < state.to + second) loadTimeline();
}, second);
setInterval(() => isReplaying() && !document.hidden && loadSummary(), 10 * second);

$('copy-link').addEventListener('click', async () => {
  const address = new URL(replayLink({ ...state, motion: 'paused' }), location.href).href;
  try {
    await navigator.clipboard.writeText(address);
    toast('Copied a link to this moment. It does not hold the key.');
  } catch {
    // Only HTTPS and localhost have a clipboard.
    prompt('A link to this moment:', address);
  }
});
