// Keeps the moment in the address bar, so that a link shares it. It is in the fragment, which reaches no server's log.

import { now } from './api.js';
import { state, update, watch } from './state.js';
import { iso, parse } from './time.js';

export function link(parts) {
  const written = Object.entries(parts).flatMap(([name, values]) => [values ?? []].flat().map(value => [name, value]))
    .map(([name, value]) => value === true ? name : `${name}=${encodeURIComponent(value.toWellFormed()).replaceAll('%3A', ':')}`);
  return `#${written.join('&')}`;
}

const instant = at => at === null || at === undefined ? null : iso(at);

/** @param {Partial<typeof import('./state.js').state>} replay */
export function replayLink({ player, group, at, from, to, chosen, find, motion, muted }) {
  const moment = motion === 'live' ? { live: true } : { at: instant(at), from: instant(from), to: instant(to) };
  const message = { message: chosen?.id, sent: instant(chosen?.sentAt), channel: chosen?.channel };
  return link({ player, group: group ?? chosen?.group, ...moment, ...message, find, mute: muted });
}

export function readAddress() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const [at, from, to, sentAt] = ['at', 'from', 'to', 'sent'].map(name => parse(parts.get(name) ?? '', now(), now(), { inUtc: true }));
  if (parts.has('playground')) {
    update({ page: 'playground', motion: 'paused', markup: parts.get('markup') ?? state.markup });
  } else if (parts.has('search')) {
    update({ page: 'search', motion: 'paused', query: { text: parts.get('search'), from, to } });
  } else if (parts.has('label')) {
    update({ page: 'labels', motion: 'paused', label: parts.get('label') });
  } else if (parts.get('player') || parts.get('group')) {
    const player = parts.get('player') || null;
    const hasSpan = from !== null && to !== null && from < to;
    update({
      page: 'replay', player, group: player ? null : parts.get('group'), muted: parts.getAll('mute'),
      at, from: hasSpan ? from : null, to: hasSpan ? to : null,
      motion: parts.has('live') ? 'live' : 'paused',
      chosen: parts.get('message') ? { id: parts.get('message'), sentAt, group: parts.get('group'), channel: parts.get('channel') } : null,
      find: parts.has('message') ? parts.get('find') : null,
      visit: state.visit + 1, summary: null, timeline: null, moment: null,
    });
  } else {
    update({ page: parts.has('groups') ? 'groups' : 'players', motion: 'paused' });
  }
}

// Browsers ignore a page that rewrites its address many times a second, so the first change is written at once and the rest wait.
let timer = null;
let written = location.hash;

function write() {
  const address = { replay: () => replayLink(state), playground: () => link({ playground: true, markup: state.markup }) }[state.page]?.();
  // If the address is not the one that was last seen, a link has just been followed and is yet to be read.
  const isDue = address && address !== location.hash && location.hash === written;
  if (isDue) history.replaceState(null, '', address);
  if (isDue) written = location.hash;
  timer = isDue ? setTimeout(write, 350) : null;
}

watch(['player', 'group', 'muted', 'at', 'from', 'to', 'chosen', 'motion', 'markup'], () => timer ?? write());

addEventListener('hashchange', () => {
  written = location.hash;
  if (state.page !== 'sign-in') readAddress();
});
