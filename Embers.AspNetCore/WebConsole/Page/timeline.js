// The timeline: its ruler, its playhead, and what it has to say about the span.

import { now } from './api.js';
import { $, clamp, count, el, fill, say, visible } from './dom.js';
import { arrange, drawStrips } from './strips.js';
import { mutedName } from './mute-menu.js';
import { isReplaying, state, watch } from './state.js';
import { clock, date, day, hour, localized, minute, offset, second, stamp, tick } from './time.js';

const ruler = $('ruler');
const steps = [[tick, 1, 2, 5, 10], [second, 1, 2, 5, 10, 30], [minute, 1, 2, 5, 10, 30], [hour, 1, 2, 6, 12], [day, 1, 2, 7, 28, 91, 364]]
  .flatMap(([unit, ...multiples]) => multiples.map(multiple => multiple * unit));

let strips = [];
let width = 0;

const xOf = at => (at - state.from) / (state.to - state.from) * width;

function draw() {
  if (!isReplaying()) return;
  drawRuler();
  fill($('strips'), state.timeline && drawStrips(state.timeline, strips, xOf, width));
  drawPlayhead();
}

function drawRuler() {
  const step = steps.find(each => xOf(state.from + each) >= 96) ?? steps.at(-1);
  const labels = [];
  const shift = offset(state.from);
  const [, letters] = [[second, 11], [minute, 8], [Infinity, 5]].find(([below]) => step < below);
  for (let at = Math.ceil((state.from + shift) / step) * step - shift; at < state.to; at += step) {
    const text = (at + shift) % day === 0 ? date(at) : clock(at).slice(0, letters);
    labels.push(el('span', { style: { left: `${xOf(at)}px` } }, xOf(at) < width - 72 && text));
  }
  fill(ruler, labels);
  say($('ruler-day'), date(state.from));
  ruler.setAttribute('aria-valuemin', state.from);
  ruler.setAttribute('aria-valuemax', state.to);
}

function drawPlayhead() {
  if (!isReplaying()) return;
  $('playhead').style.transform = `translateX(${clamp(xOf(state.at), -20, width + 20)}px)`;
  $('future').style.left = `${clamp(xOf(now()), -1, width)}px`;
  $('pruned').style.width = `${clamp(xOf(state.summary?.prunedBefore ?? state.summary?.saved?.from ?? 0), 0, width)}px`;
  ruler.setAttribute('aria-valuenow', state.at);
  if (state.motion === 'paused') ruler.setAttribute('aria-valuetext', stamp(state.at));
}

function drawNote() {
  const { timeline, summary } = state;
  const problem = timeline?.problem ?? summary?.problem;
  const noLog = summary?.prunedBefore ? 'No log is left under this id' : 'There is no log under this id';
  const notes = [
    problem && visible(localized(problem)),
    summary?.hasLog === false && state.player !== null && `${noLog}, so this is only what was sent to everyone. Ids are case-sensitive.`,
    summary?.saved?.lacksEffects && 'The server has effects from plugins, which a saved page cannot draw.',
    summary?.prunedBefore > state.from && `The log was pruned: nothing before ${stamp(summary.prunedBefore)} can be replayed.`,
    summary?.erasedAt >= state.from && `This player was erased at ${stamp(summary.erasedAt)}, with all that came before.`,
    timeline?.floods?.length > 0 && `Muted, with too many messages to draw: ${timeline.floods.map(mutedName).join(', ')}. Zoom in to see them.`,
    timeline?.isDense && `${count(timeline.events, 'event')} in this span, shown by how busy each moment was. Double-click a peak to see its messages.`,
    timeline?.stripsLeftOut > 0 && `${count(timeline.stripsLeftOut, 'quieter channel')} left out.`,
  ].filter(Boolean);
  $('timeline-note').hidden = notes.length === 0;
  $('timeline-note').className = problem ? 'error' : '';
  say($('timeline-note'), notes.join(' '));
}

watch(['timeline'], () => { strips = state.timeline ? arrange(state.timeline) : []; });
watch(['timeline', 'from', 'to', 'chosen'], draw);
watch(['timeline', 'summary'], drawNote);
watch(['at', 'motion', 'summary'], drawPlayhead);
watch(['chosen'], () => $('strips').querySelector('.chosen')?.scrollIntoView({ block: 'nearest', container: 'nearest' }));

new ResizeObserver(([entry]) => {
  width = entry.contentRect.width;
  draw();
}).observe(ruler);
