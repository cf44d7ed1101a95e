// The replay page: keeps a player's or a group's summary, the timeline and the picture in step with the playhead.

import { replayLink } from './address.js';
import { audiencePath, get, latest, now, request } from './api.js';
import { $, count, say, toast, visible } from './dom.js';
import './inspector.js';
import './membership-menu.js';
import './message-list.js';
import './mute-menu.js';
import { spanAround } from './playhead.js';
import './span-bar.js';
import { asSeen, createStage } from './stage.js';
import { audience, isReplaying, state, update, watch } from './state.js';
import { iso, minute, second } from './time.js';
import './timeline.js';
import './timeline-gestures.js';
import './transport.js';

/** When the timeline may next be read again by itself. A busy span is slow to read, and so is read less often. */
let refreshAt = 0;

/** Asks about the player or group, and drops the answer if another link has been followed since. */
async function ask(route, query, use) {
  const { visit } = state;
  const reply = await get(route, { ...audience(), ...query });
  if (visit === state.visit) use(reply);
}

const loadSummary = latest(async () => state.page === 'replay' && ask('summary', { opening: state.from === null && !namedInstant() }, open), {
  onError: error => open({ sessions: [], problem: error.message }),
});

const namedInstant = () => state.motion === 'live' ? now() : state.at ?? state.chosen?.sentAt ?? null;

/** Fills in what the address left out. */
function open(summary) {
  update({ summary });
  if (isReplaying()) return;
  const at = namedInstant();
  const span = state.from !== null ? state : summary.opening ?? spanAround(at ?? now(), minute);
  update({ from: span.from, to: span.to, at: at ?? span.at ?? state.from ?? now() });
}

const loadTimeline = latest(async () => {
  if (!isReplaying()) return;
  const started = performance.now();
  refreshAt = Infinity;
  try {
    await ask('timeline', { from: state.from, to: state.to, mute: state.muted }, timeline => update({ timeline }));
  } finally {
    refreshAt = performance.now() + 5 * (performance.now() - started);
  }
}, {
  pause: 150,
  onError: error => update({ timeline: { strips: [], messages: [], marks: [], sessions: [], events: 0, problem: error.message } }),
});

const loadMoment = latest(async () => state.at !== null && ask('moment', { at: state.at }, moment => update({ moment })), {
  pause: 150,
  onError: () => update({ moment: null }),
});

const stage = createStage($('screen'), {
  scene: () => state.page === 'replay' && state.at !== null ? { subject: state.visit, whose: audience(), at: state.at } : null,
  fetchPicture: ({ whose, at }, query) => request(`${audiencePath(whose)}/frame.png`, { ...query, at: iso(at) }),
  viewer: () => state.moment?.viewer ?? null,
  fetchScreens: async ({ whose, at }) => {
    // A command that is on its way to the disk may yet change the last second.
    const knownUntil = now() - second;
    const response = await request('console/api/screens', { ...whose, at });
    return { packets: await response.arrayBuffer(), from: at, until: Number(response.headers.get('Embers-Until')), knownUntil };
  },
}, { size: asSeen, onFrame: (canvas, { at }) => { canvas.dataset.at = iso(at); } });

watch(['visit'], () => {
  say($('player-name'), visible(state.player ?? state.group));
  $('is-group').hidden = state.group === null;
  stage.clear();
  loadSummary();
});
watch(['visit', 'from', 'to', 'muted'], loadTimeline);
watch(['visit', 'at'], () => {
  stage.draw();
  loadMoment();
});

watch(['moment'], () => {
  const { moment } = state;
  const showing = moment?.showing ?? [];
  $('viewer').className = `badge ${moment?.inSession ? 'good' : 'warn'}`;
  const viewer = moment?.inSession ? 'Viewer attached' : 'No viewer attached';
  $('viewer').title = moment?.viewer?.summary ?? 'No viewer has said how it draws, so this is the usual size, in English.';
  stage.draw();
  say($('viewer'), moment && state.group === null ? viewer : '');
  say($('showing'), !moment ? '' : `${showing.length ? count(showing.length, 'message') : 'Nothing'} on screen${moment.at > now() ? ', if nothing else is sent' : ''}`);
  stage.canvas.setAttribute('aria-label', `On screen: ${showing.map(visible).join('; ') || 'nothing'}`);
});

// The past does not change, so only a span that reaches the present is read again.
setInterval(() => {
  const isStale = state.timeline?.now < state.to + second && performance.now() > refreshAt;
  if (isReplaying() && !document.hidden && isStale) loadTimeline();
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
