// The page that counts the messages of a label, and takes them back.

import { link } from './address.js';
import { latest, request } from './api.js';
import { $, count, el, fill, say, visible } from './dom.js';
import { state, watch } from './state.js';

const pathOf = label => `v1/labels/${encodeURIComponent(label)}`;
const showError = error => say($('label-note'), error.message);
let stillOpen = 0;

const load = latest(async () => {
  const { label } = state;
  const counts = label ? await (await request(pathOf(label))).json() : null;
  if (label === state.label) show(counts);
}, { onError: showError });

function show(counts) {
  const hasAny = counts?.total > 0;
  stillOpen = hasAny ? counts.total - counts.states.ended : 0;
  say($('label-note'), counts && !hasAny ? 'No message has this label.' : '');
  fill($('label-counts'), hasAny ? tables(counts) : []);
  $('take-back').hidden = stillOpen === 0 || !state.canSend;
  $('take-back').textContent = `Take back ${count(stillOpen, 'message')}`;
}

function tables({ total, states, outcomes, choices, watched }) {
  return [
    table(count(total, 'message'), states, total),
    states.ended > 0 && table('How they ended', outcomes, states.ended),
    states.ended > 0 && table('Of those that ended', { 'with a viewer ready': watched }, states.ended),
    Object.keys(choices).length > 0 && table('What was chosen', choices, Object.values(choices).reduce((sum, n) => sum + n)),
  ].filter(Boolean);
}

function table(caption, counts, whole) {
  const rows = Object.entries(counts).map(([name, number]) => el('tr', {},
    el('th', { scope: 'row' }, el('bdi', {}, visible(name))),
    el('td', {}, el('meter', { max: whole, value: number, 'aria-hidden': true })),
    el('td', {}, number.toLocaleString('en'))));
  return el('table', {}, el('caption', {}, caption), el('tbody', {}, ...rows));
}

$('label-form').addEventListener('submit', event => {
  event.preventDefault();
  location.hash = link({ label: $('label-name').value.trim() });
  load();
});

$('take-back').addEventListener('click', async () => {
  const { label } = state;
  if (!confirm(`Take back ${count(stillOpen, 'message')} with the label ${label}? This cannot be undone.`)) return;
  say($('label-note'), 'Taking them back…');
  await request(pathOf(label), {}, undefined, 'DELETE').then(load, showError);
});

watch(['page', 'label'], () => {
  if (state.page !== 'labels') return;
  $('label-name').value = state.label;
  show(null);
  load();
});
