// Draws the lanes of the timeline. However many messages there are, a row gets at most one bar for every few pixels.

import { count, el, visible } from './dom.js';
import { hasProblem, isChosen, laneKind, laneName, textOf } from './message.js';
import { state } from './state.js';
import { clock, length } from './time.js';

const rowHeight = 24;
const markRoom = 14;
const mostRows = { shown: 5, dropped: 3 };
const leastPixels = 4;

const startOf = message => message.shownAt ?? message.sentAt;
const endOf = message => message.endedAt ?? Infinity;

/** Puts messages that overlap in time in different rows. Past the last row, they are only counted. */
function pack(messages, most) {
  const rows = [];
  let left = 0;
  for (const message of messages.toSorted((a, b) => startOf(a) - startOf(b))) {
    const row = rows.find(each => endOf(each.at(-1)) <= startOf(message));
    if (row) row.push(message);
    else if (rows.length < most) rows.push([message]);
    else left++;
  }
  return { rows, left };
}

/** The timeline's lanes with their rows and marks. It does not depend on the zoom. */
export function arrange({ lanes, messages, marks }) {
  const keyOf = ({ group, channel }) => `${group ?? ''}/${channel ?? ''}`;
  const [messagesOf, marksOf] = [messages, marks].map(all => Map.groupBy(all, keyOf));
  return lanes.map(lane => {
    const own = messagesOf.get(keyOf(lane)) ?? [];
    const shown = pack(own.filter(message => message.shownAt), mostRows.shown);
    const unshown = pack(own.filter(message => !message.shownAt), mostRows.dropped);
    return { ...lane, rows: [...shown.rows, ...unshown.rows], left: shown.left + unshown.left, marks: marksOf.get(keyOf(lane)) ?? [] };
  });
}

/** `xOf` gives an instant's pixel. A bar's element has its message as a property. */
export function drawLanes(timeline, lanes, xOf, width) {
  const place = (from, to) => {
    const left = Math.max(-8, xOf(from));
    return { left: `${left}px`, width: `${Math.max(leastPixels - 1, Math.min(width + 8, xOf(to)) - left - 1)}px` };
  };
  const isInSight = (from, to) => to >= state.from && from <= state.to;
  return [viewerLane(), ...lanes.map(lane => timeline.isDense ? denseLane(lane) : messageLane(lane))];

  function viewerLane() {
    const sessions = timeline.sessions.filter(({ from, to }) => isInSight(from, to ?? timeline.now));
    return frame('viewer', 'Viewer', '', rowHeight + 6, thinned(sessions, session => session.from).map(({ number, from, to, isLost }) => [
      el('div.bar.session', { style: place(from, to ?? timeline.now), title: `Session ${number}` }, el('span', {}, `Session ${number}`)),
      to && mark({ at: to, kind: 'disconnect', label: isLost ? 'The server stopped, and the viewer was lost' : 'The last viewer left' }),
    ]));
  }

  function messageLane(lane) {
    const bars = lane.rows.map((row, i) =>
      thinned(row.filter(message => isInSight(startOf(message), endOf(message))), startOf, isChosen).map(message => bar(message, i)));
    const marks = [...Map.groupBy(lane.marks.filter(({ at }) => isInSight(at, at)), each => each.kind).values()]
      .map(ofKind => thinned(ofKind, each => each.at).map(mark));
    const height = Math.max(1, lane.rows.length) * rowHeight + (lane.marks.length ? markRoom + 2 : 6);
    return frame(laneKind(lane), laneName(lane), lane.left ? `+${lane.left.toLocaleString('en')} in the list` : '', height, [...bars, ...marks]);
  }

  function denseLane(lane) {
    const most = Math.max(...lane.counts);
    const edge = i => timeline.from + (timeline.to - timeline.from) * i / lane.counts.length;
    const columns = lane.counts.map((events, i) => events > 0 && isInSight(edge(i), edge(i + 1)) && el('div.column', {
      style: { ...place(edge(i), edge(i + 1)), height: `${Math.max(8, 86 * events / most)}%` },
      title: count(events, 'event'),
    }));
    return frame(laneKind(lane), laneName(lane), count(lane.counts.reduce((a, b) => a + b), 'event'), 2 * rowHeight, columns);
  }

  function bar(message, row) {
    const [from, to] = [startOf(message), endOf(message)];
    const style = { ...place(from, to), top: `${4 + row * rowHeight}px` };
    const kind = !message.shownAt ? message.fate : hasProblem(message) ? 'problem' : '';
    const title = `${textOf(message)}\n${clock(from)}, ${message.shownAt ? 'shows' : 'waits'} ${to < Infinity ? `for ${length(to - from)}` : 'with no end'}`;
    const element = el(`div.bar.${kind}.${isChosen(message) ? 'chosen' : ''}`, { style, title },
      parseFloat(style.width) > 28 && el('bdi', {}, textOf(message)));
    return Object.assign(element, { message });
  }

  function mark({ at, kind, label }) {
    return Object.assign(el(`i.mark.${kind}`, { style: { left: `${xOf(at)}px` }, title: `${clock(at)} ${visible(label)}` }), { at });
  }

  /** Leaves out what would be hidden under the item after it. */
  function thinned(items, timeOf, mustStay = () => false) {
    const cell = item => Math.floor(xOf(timeOf(item)) / leastPixels);
    return items.filter((item, i) => i + 1 === items.length || cell(item) !== cell(items[i + 1]) || mustStay(item));
  }
}

function frame(kind, name, note, height, content) {
  const what = { 'of-group': 'group', 'of-channel': 'channel' }[kind];
  return el(`div.lane.${kind}`, { style: { height: `${height}px` } },
    el('div.label', { title: what ? `${name} (${what})` : name }, el('bdi.lane-name', {}, name), what && el('small.kind', {}, what), note && el('small.note', {}, note)),
    el('div.track', {}, content));
}
