// The replay page: keeps a player's or a group's summary, the timeline and the picture in step with the playhead.

import { replayLink } from './address.js';
import { audiencePath, get, isSaved, latest, now, playerPath, request } from './api.js';
import { $, count, el, say, toast, visible } from './dom.js';
import './inspector.js';
import './membership-menu.js';
import { sighting } from './message.js';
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

const loadSummary = latest(async () => {
  if (state.player === null && state.group === null) return;
  if (state.find !== null) await findInstant();
  await ask('summary', { opening: state.from === null && !namedInstant() }, open);
}, {
  onError: error => open({ sessions: [], erasedAt: state.summary?.erasedAt, problem: error.message }),
});

// If the message is gone, its story says so.
async function findInstant() {
  const { visit } = state;
  const at = await sighting(state.chosen, state.find).catch(() => null);
  if (visit === state.visit) update({ at: at ?? state.at, find: null });
}

const namedInstant = () => state.motion === 'live' ? now() : state.at ?? state.chosen?.sentAt ?? null;

/** Fills in what the address left out. */
function open(summary) {
  const isNewlyErased = summary.erasedAt && state.summary && summary.erasedAt !== state.summary.erasedAt;
  if (isNewlyErased) update({ visit: state.visit + 1, chosen: null, timeline: null, moment: null });
  update({ summary });
  if (state.at !== null && state.from !== null) return;
  const at = namedInstant();
  const span = state.from !== null ? state : summary.opening ?? summary.saved ?? spanAround(at ?? now(), minute);
  update({ from: span.from, to: span.to, at: at ?? span.at ?? state.from ?? now() });
  loadTimeline();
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
  seen: () => state.moment?.seen ?? null,
  fetchScreens: async ({ whose, at }) => {
    // A command that is on its way to the disk may yet change the last second.
    const knownUntil = now() - second;
    const screens = await get('screens', { ...whose, at });
    return { ...screens, packets: Uint8Array.from(atob(screens.packets), letter => letter.charCodeAt(0)), knownUntil };
  },
}, { size: asSeen, onFrame: (canvas, { at }) => { canvas.dataset.at = iso(at); } });

watch(['visit'], () => {
  say($('player-name'), visible(state.player ?? state.group));
  $('is-group').hidden = state.group === null;
  $('save-replay').hidden = state.player === null;
  stage.clear();
  loadSummary();
});
watch(['erasures'], loadSummary);
watch(['visit', 'from', 'to', 'muted', 'erasures'], loadTimeline);
watch(['visit', 'at'], () => {
  stage.draw();
  loadMoment();
});

watch(['moment'], () => {
  const { moment } = state;
  const showing = moment?.showing ?? [];
  $('viewer').className = `badge ${moment?.inSession ? 'good' : 'warn'}`;
  const viewer = moment?.inSession ? 'Viewer attached' : 'No viewer attached';
  $('viewer').title = moment?.seen.last.summary ?? 'No viewer has said how it draws, so this is the usual size, in English.';
  stage.draw();
  say($('viewer'), moment && state.group === null ? viewer : '');
  const facts = [
    `${showing.length ? count(showing.length, 'message') : 'Nothing'} on screen`,
    moment?.hidden > 0 && `${moment.hidden} hidden`,
    moment?.at > now() && 'if nothing else is sent',
  ];
  say($('showing'), moment ? facts.filter(Boolean).join(', ') : '');
  stage.label(`On screen: ${showing.map(visible).join('; ') || 'nothing'}`);
});

// The past does not change, so only a span that reaches the present is read again.
setInterval(() => {
  const isStale = !isSaved && state.timeline?.now < state.to + second && performance.now() > refreshAt;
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

$('save-replay').addEventListener('click', async () => {
  const { player, from, to } = state;
  $('save-replay').disabled = true;
  toast('Making the file…');
  try {
    const page = await (await request(`${playerPath(player)}/replay.html`, { from: iso(from), to: iso(to) })).blob();
    const href = URL.createObjectURL(page);
    el('a', { href, download: `replay-${iso(from).slice(0, 19).replaceAll(':', '-')}.html` }).click();
    setTimeout(() => URL.revokeObjectURL(href), minute);
    toast('Saved this span. The file holds the player\'s text, and no key.');
  } catch (error) {
    toast(error.message);
  }
  $('save-replay').disabled = false;
});
