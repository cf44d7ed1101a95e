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
    const { rows, more, behind } = await get(page, { search: text });
    if (text !== search.value.trim()) return;

    // A player who has only had broadcasts has no log of their own, but has a screen.
    const unlisted = text && !rows.some(each => each.id === text) ? [{ id: text }] : [];
    const items = [...rows, ...unlisted].map(each => item(kind, each));
    const signature = items.map(each => each.textContent).join('\n');
    if (signature !== shown && !list.contains(document.activeElement)) {
      fill(list, items);
      shown = signature;
    }
    $(`no-${page}`).hidden = items.length > 0 || behind;
    const notes = [more && 'There are more. Type more of the id to narrow the list.', behind && 'The newest may not be listed yet.'];
    say(note, notes.filter(Boolean).join(' '));
    if (isOpening) list.querySelector('a')?.click();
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

function item(kind, { id, lastAt, events, inSession }) {
  const name = visible(id);
  return el('li', {}, el('a', { href: link({ [kind]: id }) },
    el('span.avatar', { 'aria-hidden': true }, [...name][0].toUpperCase()),
    el('bdi.name', {}, name),
    inSession && el('span.badge.good', {}, 'Viewer attached'),
    events > 0 && el('span.dim.events', {}, count(events, 'event')),
    lastAt === undefined
      ? el('span.dim', {}, 'No log under this id. Open anyway')
      : el('span.dim.when', { title: `${stamp(lastAt)} ${zoneName(lastAt)}` }, ago(now() - lastAt))));
}
