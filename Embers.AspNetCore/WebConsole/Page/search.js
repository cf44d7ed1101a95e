// The page that searches the messages of all players and groups.

import { link, replayLink } from './address.js';
import { now, request } from './api.js';
import { $, count, el, fill, say, visible } from './dom.js';
import { stripKind, textOf, worthSeeing } from './message.js';
import { state, watch } from './state.js';
import { iso, parse, stamp, zoneName } from './time.js';

const [text, from, to] = [$('search-text'), $('search-from'), $('search-to')];
const [list, note, more] = ['hits', 'note', 'more'].map(part => $(`search-${part}`));
const mostNamed = 8;

/** The search that is showing: { query, hits, next, pages }. */
let current = null;

const standings = {
  waiting: ['', 'Waiting'],
  showing: ['good', 'Showing'],
  paused: ['warn', 'Paused'],
  answered: ['good', 'Answered'],
  expired: ['', 'Ran its time'],
  closed: ['', 'Closed'],
  dropped: ['bad', 'Never showed'],
};

async function load(search) {
  more.hidden = true;
  say(note, 'Searching…');
  try {
    const { text, from, to } = search.query;
    const query = { text, from: from && iso(from), to: to && iso(to), after: search.next };
    const { hits, next, behind, prunedBefore } = await (await request('v1/search', query)).json();
    if (search !== current) return;
    if (search.pages++ === 0) fill(list);
    search.hits += hits.length;
    search.next = next;
    list.append(...hits.map(item));
    more.hidden = !next;
    const none = prunedBefore ? 'No message that is left had that text.' : 'No message had that text.';
    const found = search.hits || next ? `${count(search.hits, 'message')}${next ? ' so far' : ''}, newest first.` : none;
    const pruned = prunedBefore ? ` What was sent before ${stamp(Date.parse(prunedBefore)).slice(0, 19)} has been pruned, and was not searched.` : '';
    say(note, `${found}${pruned} Times are in ${zoneName(now())}.${behind ? ' The newest may not be indexed yet.' : ''}`);
  } catch (error) {
    if (search === current) say(note, visible(error.message));
  }
}

/** A link to a screen at an instant when the words were on it. The replay page finds that instant. */
function linkTo(hit, whose) {
  const [sentAt, shownAt, endedAt] = [hit.at, hit.shownAt, hit.endedAt].map(instant => instant ? Date.parse(instant) : null);
  const chosen = { id: hit.id, sentAt, group: hit.group, channel: hit.channel };
  return replayLink({ ...whose, chosen, ...shownAt ? { find: current.query.text } : { at: worthSeeing({ sentAt, shownAt, endedAt }) } });
}

function item(hit) {
  const [tone, standing] = standings[hit.outcome ?? hit.state] ?? ['bad', 'Its log is damaged'];
  return el(`li.${stripKind(hit)}`, {},
    el('a.hit', { href: linkTo(hit, hit.player ? { player: hit.player } : { group: hit.group }) },
      el('bdi.text', {}, textOf({ text: hit.excerpt })),
      el('div.facts', {},
        el('time', {}, stamp(Date.parse(hit.at)).slice(0, 19)),
        el('bdi.strip-name', {}, visible([hit.player ?? `group ${hit.group}`, hit.channel].filter(Boolean).join(' › '))),
        el(`span.badge.${tone}`, {}, visible(hit.choice ? `${standing}: ${hit.choice}` : standing)))),
    hit.seenBy && hit.shownAt && seenBy(hit));
}

function seenBy(hit) {
  const names = hit.seenBy.slice(0, mostNamed).map(player => el('a.chip', { href: linkTo(hit, { player }) }, el('bdi', {}, visible(player))));
  const hasMore = hit.seenByMore || hit.seenBy.length > mostNamed;
  return el('p.chips.dim.small', {}, names.length ? 'Seen by' : 'No member had a viewer attached.', names, hasMore && 'and more');
}

function instantIn(field) {
  const at = parse(field.value, now(), now());
  field.setAttribute('aria-invalid', field.value.trim() !== '' && at === null);
  return at;
}

$('search-form').addEventListener('submit', event => {
  event.preventDefault();
  // A date alone, as the end, means the whole of that day.
  if (/^\d{4}-\d\d-\d\d$/.test(to.value.trim())) to.value = `${to.value.trim()} 23:59:59.999`;
  const [first, last] = [from, to].map(instantIn);
  if ($('search-form').querySelector('[aria-invalid="true"]')) {
    say(note, 'That is not a time. Give one such as 2026-03-01 18:30, 18:30:05 or 12h (ago).');
    return;
  }
  const address = link({ search: text.value, from: first && iso(first), to: last && iso(last) });
  if (address === location.hash) start();
  else location.hash = address;
});

more.addEventListener('click', () => load(current));

function start() {
  const { query } = state;
  current = { query, hits: 0, next: null, pages: 0 };
  text.value = query.text;
  from.value = query.from ? stamp(query.from).slice(0, 19) : '';
  to.value = query.to ? stamp(query.to).replace(/\.000$/, '') : '';
  fill(list);
  more.hidden = true;
  say(note, '');
  if (query.text.trim()) load(current);
}

// Coming back from a hit keeps the list as it was.
watch(['query'], () => {
  $('to-search').href = location.hash;
  if (JSON.stringify(state.query) !== JSON.stringify(current?.query)) start();
});

// The hits may be of a player who has since been erased. A list that is in sight is read again in place.
let erasures = state.erasures;
watch(['erasures'], async () => {
  const isFirst = erasures === null;
  erasures = state.erasures;
  if (isFirst || !current?.query.text.trim()) return;
  if (state.page !== 'search') {
    current = null;
    fill(list);
    return;
  }
  const { query, pages } = current;
  const again = current = { query, hits: 0, next: null, pages: 0 };
  await load(again);
  for (let page = 1; page < pages && again.next && again === current; page++) await load(again);
});
