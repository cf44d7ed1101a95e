// The page that finds a player.

import { link } from './address.js';
import { get, latest, now } from './api.js';
import { $, count, el, fill, say, visible } from './dom.js';
import { state, watch } from './state.js';
import { ago, stamp } from './time.js';

const search = $('player-search');
const list = $('player-list');
let shown = null;
let isOpening = false;

const load = latest(async () => {
  const text = search.value.trim();
  const { players, more } = await get('players', { search: text });
  if (text !== search.value.trim()) return;

  // A player who has only had broadcasts has no log of their own, but has a screen.
  const unlisted = text && !players.some(player => player.id === text) ? [{ id: text }] : [];
  const rows = [...players, ...unlisted].map(row);
  const signature = rows.map(each => each.textContent).join('\n');
  if (signature !== shown && !list.contains(document.activeElement)) {
    fill(list, rows);
    shown = signature;
  }
  $('no-players').hidden = rows.length > 0;
  say($('player-note'), more ? 'There are more. Type more of the id to narrow the list.' : '');
  if (isOpening) list.querySelector('a')?.click();
  isOpening = false;
}, { pause: 120, onError: error => say($('player-note'), error.message) });

function row({ id, lastAt, events, inSession }) {
  const name = visible(id);
  return el('li', {}, el('a', { href: link({ player: id }) },
    el('span.avatar', { 'aria-hidden': true }, [...name][0].toUpperCase()),
    el('bdi.name', {}, name),
    inSession && el('span.badge.good', {}, 'Viewer attached'),
    events
      ? [el('span.dim.events', {}, count(events, 'event')), lastAt && el('span.dim.when', { title: `${stamp(lastAt)} UTC` }, ago(now() - lastAt))]
      : el('span.dim', {}, 'No log under this id. Open anyway')));
}

search.addEventListener('input', load);
$('player-form').addEventListener('submit', event => {
  event.preventDefault();
  isOpening = true;
  load();
});

$('players').addEventListener('keydown', event => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [search, ...list.querySelectorAll('a')];
  stops[stops.indexOf(document.activeElement) + step]?.focus();
});

watch(['page'], () => {
  if (state.page !== 'players') return;
  search.select();
  load();
});

// Finding players walks the log's index, so only a short list is kept fresh.
setInterval(() => state.page === 'players' && !document.hidden && !search.value && !$('player-note').textContent && load(), 3000);
