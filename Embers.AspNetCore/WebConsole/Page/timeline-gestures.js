// The mouse, the finger and the wheel on the timeline.

import { $, clamp, targetOf } from './dom.js';
import { choose } from './message.js';
import { pan, seek, showSpan, zoom, zoomToDetail } from './playhead.js';
import { isReplaying, state } from './state.js';

const [timeline, selection] = [$('timeline'), $('selection')];
const leastDrag = 4;

/** The press that is under way: { x, at, isSelecting, target, hasMoved }. */
let press = null;

function locate(event) {
  const { left, width } = $('ruler').getBoundingClientRect();
  const x = clamp(event.clientX - left, 0, width);
  return { x, at: state.from + x / width * (state.to - state.from), isOnTrack: event.clientX >= left && event.clientX <= left + width };
}

timeline.addEventListener('pointerdown', event => {
  const place = locate(event);
  if (event.button !== 0 || !isReplaying() || !place.isOnTrack || targetOf(event) === $('strips')) return;
  press = { ...place, isSelecting: event.shiftKey, target: targetOf(event).closest('.bar, .mark'), hasMoved: false };
  timeline.setPointerCapture(event.pointerId);
});

timeline.addEventListener('pointermove', event => {
  if (!press) return;
  const { x, at } = locate(event);
  press.hasMoved ||= Math.abs(x - press.x) >= leastDrag;
  if (!press.hasMoved) return;
  if (!press.isSelecting) return seek(at);
  selection.hidden = false;
  Object.assign(selection.style, { left: `${Math.min(x, press.x)}px`, width: `${Math.abs(x - press.x)}px` });
});

timeline.addEventListener('pointerup', event => {
  if (!press) return;
  const { at } = locate(event);
  const message = press.target?.message;
  if (press.hasMoved && press.isSelecting) showSpan(Math.min(at, press.at), Math.max(at, press.at));
  else if (press.hasMoved) seek(at);
  // A short message's bar is drawn wider than its time, so a click on it may be outside that.
  else if (message) choose(message, at >= (message.shownAt ?? message.sentAt) && at < (message.endedAt ?? Infinity) ? at : undefined);
  else seek(press.target?.at ?? at);
  $('ruler').focus({ preventScroll: true, focusVisible: false });
});

timeline.addEventListener('lostpointercapture', () => {
  press = null;
  selection.hidden = true;
});

timeline.addEventListener('dblclick', event => {
  const { at, isOnTrack } = locate(event);
  if (!isReplaying() || !isOnTrack) return;
  if (state.timeline?.isDense) zoomToDetail();
  else zoom(0.25, at);
});

timeline.addEventListener('wheel', event => {
  const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const isZoom = event.ctrlKey || event.metaKey || $('ruler').contains(targetOf(event));
  if (!isReplaying() || !(isSideways || isZoom)) return;
  event.preventDefault();
  if (isSideways) pan((event.deltaX || event.deltaY) / $('ruler').clientWidth);
  else zoom(Math.exp(clamp(event.deltaY, -50, 50) / 120), locate(event).at);
}, { passive: false });
