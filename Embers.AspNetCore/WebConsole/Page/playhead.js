// Moves the playhead and the span: seeking, stepping, playing, following live, and zooming.

import { get, isSaved, now } from './api.js';
import { clamp, toast } from './dom.js';
import { audience, isReplaying, state, update, watch } from './state.js';
import { day, endOfTime, minute, tick } from './time.js';

const shortestSpan = 4 * tick;
const longestSpan = 3660 * day;

let speed = 1;
let stepping = Promise.resolve();

/** A span of that length with the instant `share` of the way along it. */
export function spanAround(at, length, share = 0.5) {
  length = Math.round(clamp(length, shortestSpan, longestSpan));
  const from = Math.round(clamp(at - length * share, 0, endOfTime - length));
  return { from, to: from + length };
}

/** Shows a span with a margin. A playhead that would be out of sight moves to its start. */
export function showSpan(from, to, margin = 0) {
  const span = spanAround((from + to) / 2, (to - from) * (1 + 2 * margin));
  const isInside = state.at >= span.from && state.at <= span.to;
  update({ ...span, ...(isInside ? {} : { at: Math.round(clamp(from, span.from, span.to)), motion: 'paused' }) });
}

export function seek(at, motion = 'paused') {
  at = Math.round(clamp(at, 0, endOfTime));
  update({ at, motion, ...(at < state.from || at > state.to ? spanAround(at, state.to - state.from) : {}) });
}

export const stepTicks = ticks => seek(state.at + ticks * tick);

/** Steps are taken in turn, so that three quick presses move three events. */
export function stepEvent(direction) {
  update({ motion: 'paused' });
  stepping = stepping.then(async () => {
    const mute = [...state.muted, ...state.timeline?.floods ?? []];
    const { at, isEvent = true } = await get('step', { ...audience(), at: state.at, mute, back: direction === 'previous' });
    const which = direction === 'next' ? 'later' : 'earlier';
    if (typeof at !== 'number') return toast(`There is no ${which} event${mute.length ? ' that is not muted' : ''}.`);
    seek(at);
    if (!isEvent) toast('Every event up to here is muted. Step again to go on.');
  }).catch(error => toast(error.message));
}

export function zoom(factor, about = state.at) {
  const length = state.to - state.from;
  const isInside = about >= state.from && about <= state.to;
  update(spanAround(isInside ? about : state.from + length / 2, length * factor, isInside ? (about - state.from) / length : 0.5));
}

/** Zooms into a span that is too busy to draw, at the events that are nearest to the playhead. */
export async function zoomToDetail() {
  try {
    const { from, to } = await get('detail', { ...audience(), at: state.at });
    showSpan(from, to);
  } catch (error) {
    toast(error.message);
  }
}

export function pan(share) {
  update(spanAround(state.from + (state.to - state.from) * share, state.to - state.from, 0));
}

export const togglePlay = () => update({ motion: state.motion === 'paused' ? 'playing' : 'paused' });

export function toggleLive() {
  if (isSaved) return;
  if (state.motion === 'live') update({ motion: 'paused' });
  else update({ motion: 'live', at: now(), ...spanAround(now(), Math.min(state.to - state.from, 5 * minute), 0.7) });
}

export function setSpeed(value) {
  speed = value;
}

let frame = null;

function advance(last) {
  frame = requestAnimationFrame(time => {
    if (isReplaying()) {
      // A hidden tab gets no frames, and should go on from where it was.
      const played = state.at + Math.round(clamp(time - last, 0, 250) * speed);
      const isLive = state.motion === 'live' || (state.at <= now() && played >= now());
      const at = isLive ? now() : Math.min(played, endOfTime);
      const length = state.to - state.from;
      const turnsPage = at > state.to - length * 0.03 && state.at <= state.to || isLive && at > state.to;
      const atPresent = isSaved ? 'paused' : 'live';
      update({ at, motion: isLive ? atPresent : 'playing', ...(turnsPage ? spanAround(at, length, isLive ? 0.7 : 0.2) : {}) });
    }
    advance(time);
  });
}

watch(['motion'], () => {
  cancelAnimationFrame(frame);
  if (state.motion !== 'paused') advance(performance.now());
});
