// Picks the span of the timeline: a play session, the last while, or any two times.

import { now } from './api.js';
import { $, el, fill, say } from './dom.js';
import { showSpan } from './playhead.js';
import { state, watch } from './state.js';
import { day, hour, isUtc, length, minute, stamp, switchZone, zoneName } from './time.js';
import { bindTimeField } from './time-field.js';

const choice = $('span-choice');
const recent = { 'Last 5 minutes': 5 * minute, 'Last hour': hour, 'Last 24 hours': day, 'Last 7 days': 7 * day };
let spans = new Map();
let listed = null;
let picked = null;

watch(['summary'], () => {
  const { sessions = [], firstAt, lastAt, saved } = state.summary ?? {};
  const signature = JSON.stringify([sessions, firstAt]);
  spans = new Map(Object.entries(saved ? {} : recent).map(([name, span]) => [name, () => [now() - span, now()]]));
  if (saved) spans.set('The whole file', () => [saved.from, saved.to]);
  else if (firstAt) spans.set('The whole log', () => [firstAt, Math.max(lastAt, firstAt + minute)]);
  const others = [...spans.keys()].map(name => el('option', {}, name));
  for (const { number, from, to } of sessions) spans.set(`${number}`, () => [from, to ?? now()]);
  if (signature === listed) return;

  listed = signature;
  fill(choice,
    el('option', { value: '', hidden: true }),
    sessions.length > 0 && el('optgroup', { label: 'Play sessions' }, sessions.map(({ number, from, to }) =>
      el('option', { value: number }, `Session ${number} · ${stamp(from).slice(0, 16)} · ${to ? length(to - from) : 'going on'}`))),
    el('optgroup', { label: 'Spans' }, others));
  showChoice();
});

function showChoice() {
  if (!choice.options.length || state.from === null) return;
  say($('zone'), zoneName(state.from));
  const { opening, sessions } = state.summary ?? {};
  const isLastSession = sessions?.length > 0 && opening?.from === state.from && opening.to === state.to && state.from <= sessions[0].from;
  if (isLastSession) picked = { name: `${sessions[0].number}`, from: state.from, to: state.to };
  choice.options[0].textContent = `Span of ${length(state.to - state.from)}`;
  choice.value = picked?.from === state.from && picked.to === state.to && spans.has(picked.name) ? picked.name : '';
}

watch(['from', 'to'], showChoice);

$('zone').title = isUtc ? 'Show local time' : 'Show UTC';
$('zone').addEventListener('click', switchZone);

choice.addEventListener('change', () => {
  showSpan(...spans.get(choice.value)(), 0.02);
  picked = { name: choice.value, from: state.from, to: state.to };
});

// One end that is typed past the other takes it along, so that the two can be typed in either order.
bindTimeField($('span-from'), 'from', from => showSpan(from, from < state.to ? state.to : from + state.to - state.from));
bindTimeField($('span-to'), 'to', to => showSpan(to > state.from ? state.from : to - (state.to - state.from), to));
