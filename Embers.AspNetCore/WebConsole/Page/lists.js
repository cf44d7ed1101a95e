// The pages that find a player and a group.

import { link } from './address.js';
import { get, latest, now } from './api.js';
import { $, count, el, fill, say, visible } from './dom.js';
import { state, watch } from './state.js';
import { ago, stamp, zoneName } from './time.js';

for (const kind of ['player', 'group']) startList(kind);

function startList(kind) {
  const page = `${kind}s`;
  const search = /** @type {HTMLInputElement} */ ($(`${kind}-search`));
  const [list, note] = ['list', 'note'].map(part => $(`${kind}-${part}`));
  let shown = null;
  let isOpening = false;

  const load = latest(async () => {
    const text = search.value.trim();
    const { rows, typed, more, behind, prunedBefore } = await get(page, { search: text });
    if (text !== search.value.trim()) return;

    // A player who has only had broadcasts has no log of their own, but has a screen.
    const items = [...rows, ...typed ? [typed] : []].map(each => item(kind, each));
    const signature = items.map(each => each.textContent).join('\n');
    if (signature !== shown && !list.contains(document.activeElement)) {
      fill(list, items);
      shown = signature;
    }
    $(`no-${page}`).hidden = items.length > 0 || behind || prunedBefore > 0;
    const notes = [
      more && 'There are more. Type more of the id to narrow the list.',
      behind && 'The newest may not be listed yet.',
      prunedBefore > 0 && `What ended before ${stamp(prunedBefore).slice(0, 19)} has been pruned.`,
    ];
    say(note, notes.filter(Boolean).join(' '));
    // An id with no log is more likely a slip than a wish.
    if (isOpening && (rows.length > 0 || typed?.hasLog)) list.querySelector('a')?.click();
    isOpening = false;
  }, { pause: 120, onError: error => say(note, error.message) });

  search.addEventListener('input', load);
  search.form.addEventListener('submit', event => {
    event.preventDefault();
    isOpening = true;
    load();
  });

  $(page).addEventListener('keydown', event => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [search, ...list.querySelectorAll('a')];
    stops[stops.findIndex(stop => stop === document.activeElement) + step]?.focus();
  });

  watch(['page'], () => {
    if (state.page !== page) return;
    search.select();
    load();
  });

  setInterval(() => state.page === page && !document.hidden && !search.value && load(), 5000);
}

function item(kind, { id, lastAt, events, inSession, erasedAt, hasLog }) {
  const name = visible(id);
  const unlisted = hasLog ? 'No recent activity' : 'No log under this id. Open anyway';
  return el('li', {}, el('a', { href: link({ [kind]: id }) },
    el('span.avatar', { 'aria-hidden': true }, [...name][0].toUpperCase()),
    el('bdi.name', {}, name),
    inSession && el('span.badge.good', {}, 'Viewer attached'),
    events > 0 && el('span.dim.events', {}, count(events, 'event')),
    lastAt === undefined
      ? el('span.dim', {}, erasedAt ? `Erased at ${stamp(erasedAt).slice(0, 19)}` : unlisted)
      : el('span.dim.when', { title: `${stamp(lastAt)} ${zoneName(lastAt)}` }, ago(now() - lastAt))));
}
