// Draws the strips of the timeline. However many messages there are, a row gets at most one bar for every few pixels.

import { count, el, visible } from './dom.js';
import { hasProblem, isChosen, stripKind, stripName, textOf } from './message.js';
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

/** The timeline's strips with their rows and marks. It does not depend on the zoom. */
export function arrange({ strips, messages, marks }) {
  const keyOf = item => `${item.group ?? ''}/${item.channel ?? ''}`;
  const [messagesOf, marksOf] = [messages, marks].map(all => Map.groupBy(all, keyOf));
  return strips.map(strip => {
    const own = messagesOf.get(keyOf(strip)) ?? [];
    const shown = pack(own.filter(message => message.shownAt), mostRows.shown);
    const unshown = pack(own.filter(message => !message.shownAt), mostRows.dropped);
    return { ...strip, rows: [...shown.rows, ...unshown.rows], left: shown.left + unshown.left, marks: marksOf.get(keyOf(strip)) ?? [] };
  });
}

/** `xOf` gives an instant's pixel. A bar's element has its message as a property. */
export function drawStrips(timeline, strips, xOf, width) {
  const place = (from, to) => {
    const left = Math.max(-8, xOf(from));
    return { left: `${left}px`, width: `${Math.max(leastPixels - 1, Math.min(width + 8, xOf(to)) - left - 1)}px` };
  };
  const isInSight = (from, to) => to >= state.from && from <= state.to;
  return [state.group === null && viewerStrip(), ...strips.map(strip => timeline.isDense ? denseStrip(strip) : messageStrip(strip))];

  function viewerStrip() {
    const sessions = timeline.sessions.filter(({ from, to }) => isInSight(from, to ?? timeline.now));
    return frame('viewer', 'Viewer', '', rowHeight + 6, thinned(sessions, session => session.from).map(({ number, from, to, isLost }) => [
      el('div.bar.session', { style: place(from, to ?? timeline.now), title: `Session ${number}` }, el('span', {}, `Session ${number}`)),
      to && mark({ at: to, kind: 'disconnect', label: isLost ? 'The last sign of the viewer' : 'The last viewer left' }),
    ]));
  }

  function messageStrip(strip) {
    const bars = strip.rows.map((row, i) =>
      thinned(row.filter(message => isInSight(startOf(message), endOf(message))), startOf, isChosen).map(message => bar(message, i)));
    const waits = strip.rows.flatMap((row, i) => merged(row.filter(({ sentAt, shownAt }) => shownAt > sentAt && isInSight(sentAt, shownAt)))
      .map(({ from, to }) => el('i.queued', { style: { ...place(from, to), top: `${(i + 1) * rowHeight + 1}px` } })));
    const marks = [...Map.groupBy(strip.marks.filter(({ at }) => isInSight(at, at)), each => each.kind).values()]
      .map(ofKind => thinned(ofKind, each => each.at).map(mark));
    const height = Math.max(1, strip.rows.length) * rowHeight + (strip.marks.length ? markRoom + 2 : 6);
    return frame(stripKind(strip), stripName(strip), strip.left ? `+${strip.left.toLocaleString('en')} in the list` : '', height, [...waits, ...bars, ...marks]);
  }

  function denseStrip(strip) {
    const most = Math.max(...strip.counts);
    const edge = i => timeline.from + (timeline.to - timeline.from) * i / strip.counts.length;
    const columns = strip.counts.map((events, i) => events > 0 && isInSight(edge(i), edge(i + 1)) && el('div.column', {
      style: { ...place(edge(i), edge(i + 1)), height: `${Math.max(8, 86 * events / most)}%` },
      title: count(events, 'event'),
    }));
    return frame(stripKind(strip), stripName(strip), count(strip.counts.reduce((a, b) => a + b), 'event'), 2 * rowHeight, columns);
  }

  function bar(message, row) {
    const [from, to] = [startOf(message), endOf(message)];
    const style = { ...place(from, to), top: `${4 + row * rowHeight}px` };
    const shownKind = hasProblem(message) ? 'problem' : '';
    const lasting = to < Infinity ? `for ${length(to - from)}` : 'with no end';
    const title = [
      textOf(message),
      message.shownAt > message.sentAt && `Queued for ${length(message.shownAt - message.sentAt)}`,
      `${clock(from)}, ${message.shownAt ? 'shows' : 'waits'} ${lasting}`,
      ...message.gaps.map(gap => `${clock(gap.from)}, ${visible(gap.why)}${gap.to ? `, for ${length(gap.to - gap.from)}` : ''}`),
    ].filter(Boolean).join('\n');
    const gaps = message.gaps.filter(gap => isInSight(gap.from, gap.to ?? to)).map(gap => {
      const { left, width } = place(gap.from, gap.to ?? to);
      return el('i.gap', { style: { left: `${parseFloat(left) - parseFloat(style.left)}px`, width } });
    });
    const label = `${message.choice ? `✓ ${visible(message.choice)} · ` : ''}${textOf(message)}`;
    const element = el(`div.bar.${message.shownAt ? shownKind : message.fate}.${isChosen(message) ? 'chosen' : ''}`, { style, title },
      gaps, parseFloat(style.width) > 28 && el('bdi', {}, label));
    return Object.assign(element, { message });
  }

  function mark({ at, kind, label }) {
    return Object.assign(el(`i.mark.${kind}`, { style: { left: `${xOf(at)}px` }, title: `${clock(at)} ${visible(label)}` }), { at });
  }

  /**
   * Leaves out what would be hidden under the item after it.
   * @param {(item: any) => boolean} mustStay
   */
  function thinned(items, timeOf, mustStay = () => false) {
    const cell = item => Math.floor(xOf(timeOf(item)) / leastPixels);
    return items.filter((item, i) => i + 1 === items.length || cell(item) !== cell(items[i + 1]) || mustStay(item));
  }
}

/** The times in which any of these messages was queued. */
function merged(messages) {
  const times = [];
  for (const { sentAt, shownAt } of messages.toSorted((a, b) => a.sentAt - b.sentAt)) {
    const last = times.at(-1);
    if (last?.to >= sentAt) last.to = Math.max(last.to, shownAt);
    else times.push({ from: sentAt, to: shownAt });
  }
  return times;
}

function frame(kind, name, note, height, content) {
  const what = { 'of-group': 'group', 'of-channel': 'channel' }[kind];
  return el(`div.strip.${kind}`, { style: { height: `${height}px` } },
    el('div.label', { title: what ? `${name} (${what})` : name }, el('bdi.strip-name', {}, name), what && el('small.kind', {}, what), note && el('small.note', {}, note)),
    el('div.track', {}, content));
}
