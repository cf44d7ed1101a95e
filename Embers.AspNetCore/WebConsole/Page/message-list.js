// The list of the span's messages, or of those that a search of the whole log found. Only the rows in sight are in the page.

import { link } from './address.js';
import { get } from './api.js';
import { $, clamp, count, el, fill, say, targetOf, visible } from './dom.js';
import { badges, chooseFound, hasProblem, isChosen, stripKind, stripName, textOf } from './message.js';
import { zoomToDetail } from './playhead.js';
import { audience, state, watch } from './state.js';
import { clock, date, localized, stamp } from './time.js';

const rowHeight = 54;
const enoughFound = 200;
const search = $('message-search');
const [list, onlyProblems, searchLog] = ['message-list', 'only-problems', 'search-log'].map($);

let rows = [];
/** A search of the whole log: { messages, before, isRunning, problem }. It has read back to `before`, which is null at the end. */
let found = null;

const choose = message => chooseFound(message, search.value.trim());
const wantsProblems = () => onlyProblems.getAttribute('aria-pressed') === 'true';

function refresh() {
  const { timeline } = state;
  const text = search.value.trim().toLowerCase();
  const all = timeline?.messages ?? [];
  rows = found?.messages ?? all.filter(message =>
    (!wantsProblems() || hasProblem(message)) && [message.text, message.id, ...message.earlierTexts].some(part => part.toLowerCase().includes(text)));

  const isFiltered = text !== '' || wantsProblems();
  const inSpan = `${isFiltered ? `${rows.length.toLocaleString('en')} of ` : ''}${count(all.length, 'message')} in this span`;
  const isListed = timeline && !timeline.isDense && !(state.to < state.summary?.prunedBefore);
  say($('message-count'), found ? searchStatus() : (isListed && inSpan) || '');
  searchLog.hidden = found ? found.before === null : !isFiltered;
  const whileFound = found?.isRunning ? 'Stop searching' : 'Search further back';
  say(searchLog, found ? whileFound : 'Search the whole log');

  const note = $('message-note');
  list.hidden = rows.length === 0;
  note.hidden = rows.length > 0 || !timeline;
  const [title, advice, button] = emptyNote(isFiltered);
  if (!note.textContent.startsWith(title + advice)) fill(note, el('h2', {}, title), el('p', {}, advice), button);
  drawRows();
}

function searchStatus() {
  const total = `${count(found.messages.length, 'message')} found`;
  if (found.problem) return `${total}. ${visible(localized(found.problem))}`;
  if (found.before === null) return `${total} in the whole log`;
  return found.before ? `${total}, back to ${stamp(found.before).slice(0, 16)}` : 'Searching…';
}

function whatIsGone() {
  const { erasedAt, prunedBefore, saved } = state.summary ?? {};
  if (saved) return 'This file holds only one span.';
  if (erasedAt) return `What was sent before ${stamp(erasedAt)} has been erased.`;
  return prunedBefore ? `What ended before ${stamp(prunedBefore)} has been pruned.` : null;
}

function emptyNote(isFiltered) {
  if (found?.isRunning) return ['Searching…', 'The newest part of the log is read first.'];
  if (found) {
    const everywhere = el('a.button', { href: link({ search: search.value.trim() }) }, 'Search all players');
    const elsewhere = 'If it was sent, it went to someone else or to another group, or it was refused.';
    return ['Nothing found', whatIsGone() ?? elsewhere, search.value.trim() && everywhere];
  }
  if (state.timeline?.isDense) {
    return ['Too many to list', 'Search for a message, mute a channel, or zoom in.', el('button', { onclick: zoomToDetail }, 'Zoom in at the playhead')];
  }
  if (isFiltered) return ['No match in this span', 'Press Enter to search the whole log.'];
  if (state.muted.length > 0) return ['No messages that are not muted', 'Show more from the menu above, or pick another span.'];
  if (whatIsGone()) return ['No messages are kept for this span', whatIsGone()];
  if (state.summary?.firstAt) return ['No messages in this span', 'Pick another session, zoom out, or step to an event.'];
  return [`Nothing has been sent to this ${state.group === null ? 'player' : 'group'}`, 'Ids are case-sensitive. Press Live to watch messages arrive.'];
}

function drawRows() {
  $('message-rows').style.height = `${rows.length * rowHeight}px`;
  const first = Math.max(0, Math.floor(list.scrollTop / rowHeight) - 4);
  const inSight = rows.slice(first, first + Math.ceil(list.clientHeight / rowHeight) + 8);
  fill($('message-rows'), inSight.map((message, i) => row(message, first + i)));
  const chosen = inSight.findIndex(isChosen);
  list.setAttribute('aria-activedescendant', chosen < 0 ? '' : `message-${first + chosen}`);
}

function row(message, index) {
  const at = message.shownAt ?? message.sentAt;
  return el(`div.message.${stripKind(message)}`, {
    id: `message-${index}`, role: 'option', 'data-index': index, style: { top: `${index * rowHeight}px`, height: `${rowHeight}px` },
    'aria-selected': isChosen(message), 'aria-posinset': index + 1, 'aria-setsize': rows.length,
  },
  el('bdi.text', {}, textOf(message)),
  el('div.facts', {},
    el('time', { title: stamp(at) }, `${found ? `${date(at).slice(5)} ` : ''}${clock(at).slice(0, 8)}`),
    el('bdi.strip-name', {}, stripName(message)),
    badges(message)));
}

async function searchWholeLog() {
  found = { messages: [], before: undefined, ...found, isRunning: true, problem: null };
  const mine = found;
  const goal = mine.messages.length + enoughFound;
  const query = { ...audience(), text: search.value.trim(), problems: wantsProblems() };
  refresh();
  while (found === mine && mine.isRunning) {
    try {
      const page = await get('search', { ...query, before: mine.before });
      // A message that was updated can match in many spans, and is listed for the newest.
      const identity = ({ id, group, channel, shownAt, sentAt }) => JSON.stringify([id, group, channel, shownAt ?? sentAt]);
      const all = [...mine.messages, ...page.messages];
      mine.messages = [...Map.groupBy(all, identity).values()].map(([newest]) => newest);
      mine.before = page.before ?? null;
      mine.problem = page.problem;
      mine.isRunning &&= mine.before !== null && mine.messages.length < goal;
    } catch (error) {
      Object.assign(mine, { isRunning: false, problem: error.message });
    }
    refresh();
  }
}

function changeFilter() {
  found = null;
  list.scrollTop = 0;
  refresh();
}

search.addEventListener('input', changeFilter);
search.addEventListener('keydown', event => {
  if (event.key !== 'ArrowDown' || !rows.length) return;
  event.preventDefault();
  list.focus();
  choose(rows[0]);
});
onlyProblems.addEventListener('click', () => {
  onlyProblems.setAttribute('aria-pressed', String(!wantsProblems()));
  changeFilter();
});
$('message-form').addEventListener('submit', event => {
  event.preventDefault();
  if (!found && !searchLog.hidden) searchWholeLog();
});
searchLog.addEventListener('click', () => {
  if (!found?.isRunning) return searchWholeLog();
  found.isRunning = false;
  refresh();
});

// Rows are replaced as the log grows, perhaps between the press and the release of a click, so the row is found by its place.
list.addEventListener('pointerup', event => {
  const index = event.button === 0 && targetOf(event).closest('.message')?.getAttribute('data-index');
  if (index) choose(rows[index]);
});
list.addEventListener('keydown', event => {
  const page = Math.floor(list.clientHeight / rowHeight);
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  choose(rows[clamp(rows.findIndex(isChosen) + step, 0, rows.length - 1)]);
});
list.addEventListener('scroll', drawRows);
new ResizeObserver(drawRows).observe(list);

function revealChosen() {
  const top = rows.findIndex(isChosen) * rowHeight;
  if (top >= 0) list.scrollTop = clamp(list.scrollTop, top + rowHeight - list.clientHeight, top);
  drawRows();
}

watch(['visit'], () => {
  search.value = '';
  onlyProblems.setAttribute('aria-pressed', 'false');
  changeFilter();
});
watch(['timeline', 'summary'], () => {
  const wasListed = rows.some(isChosen);
  const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - rowHeight;
  refresh();
  if (state.motion === 'live' && wasAtEnd && !found) list.scrollTop = list.scrollHeight;
  else if (!wasListed) revealChosen();
});
watch(['chosen'], revealChosen);
