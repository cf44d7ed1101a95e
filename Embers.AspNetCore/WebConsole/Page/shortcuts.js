// The keyboard's shortcuts, and the dialog that lists them.

import { isSaved } from './api.js';
import { $, el, fill, targetOf } from './dom.js';
import { pan, seek, stepEvent, stepTicks, toggleLive, togglePlay, zoom } from './playhead.js';
import { isReplaying, state } from './state.js';

const ticks = event => event.shiftKey ? 20 : 1;

/** @typedef {[string[], string, Record<string, (event: KeyboardEvent) => unknown>]} Shortcut Its keys, its help, and what each does. */

/** @type {Shortcut[]} */
const onReplay = [
  [['Space'], 'Play or pause', { ' ': togglePlay }],
  [['←', '→'], 'A tick back or on; with Shift, a second', { ArrowLeft: event => stepTicks(-ticks(event)), ArrowRight: event => stepTicks(ticks(event)) }],
  [['[', ']'], 'The previous or next event', { '[': () => stepEvent('previous'), ']': () => stepEvent('next') }],
  [['Home', 'End'], 'The start or end of the span', { Home: () => seek(state.from), End: () => seek(state.to) }],
  [['+', '-'], 'Zoom in or out', { '+': () => zoom(0.5), '=': () => zoom(0.5), '-': () => zoom(2) }],
  [[',', '.'], 'Pan earlier or later', { ',': () => pan(-0.25), '.': () => pan(0.25) }],
  [['L'], 'Follow live', { l: toggleLive }],
  [['T'], 'Type an instant', { t: () => edit($('instant')) }],
  [['/'], 'Find a message; then ↓ and ↑ choose one', { '/': () => edit($('message-search')) }],
];

/** @type {Shortcut[]} */
const otherPages = isSaved ? [] : [
  [['P'], 'Find a player', { p: () => $('to-players').click() }],
  [['G'], 'Find a group', { g: () => $('to-groups').click() }],
  [['S'], 'Search all players', { s: () => $('to-search').click() }],
];

/** @type {Shortcut[]} */
const everywhere = [
  ...otherPages,
  [['?'], 'This list', { '?': () => $('keys').showModal() }],
];

function edit(input) {
  input.focus();
  input.select();
}

addEventListener('keydown', event => {
  // Some layouts need AltGr, which Windows reports as Ctrl+Alt, or the Mac's Option to type a bracket.
  const isCommand = event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && !'[]'.includes(event.key));
  const isTaken = targetOf(event).matches('input, textarea, select') || (event.key === ' ' && targetOf(event).matches('button, summary'));
  if (event.defaultPrevented || isCommand || isTaken || $('keys').open || state.page === 'sign-in') return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const action = [...(isReplaying() ? onReplay : []), ...everywhere].map(([, , actions]) => actions[key]).find(Boolean);
  if (!action) return;
  event.preventDefault();
  action(event);
});

$('show-keys').addEventListener('click', () => $('keys').showModal());
fill($('key-list'), [...onReplay, ...everywhere].map(([keys, what]) =>
  [el('dt', {}, keys.map(key => el('kbd', {}, key))), el('dd', {}, what)]));
