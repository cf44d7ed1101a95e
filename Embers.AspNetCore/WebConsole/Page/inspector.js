// The chosen message: its story, markup, arguments, warnings and events.

import { replayLink } from './address.js';
import { get, isSaved, latest } from './api.js';
import { $, count, el, fill, visible } from './dom.js';
import { highlight } from './markup-view.js';
import { badges, stripKind, stripName, textOf } from './message.js';
import { seek } from './playhead.js';
import { openInPlayground } from './playground.js';
import { audience, state, watch } from './state.js';
import { clock, length, localized, stamp } from './time.js';

const panel = $('inspector');
let shown = null;
let isOver = false;

const load = latest(async () => {
  const { chosen } = state;
  if (!chosen) return showNote('No message chosen', 'Pick one from the list or the timeline to read its story: who sent it, what it waited behind, and what ended it.');
  const details = await get('message', { ...audience(), ...chosen });
  const { group, channel, id, sentAt, shownAt } = details.message;
  details.seenBy = group && !isSaved && (shownAt || state.player) ? await get('seen-by', { group, channel, id, sentAt }) : null;
  const signature = JSON.stringify(details);
  if (chosen !== state.chosen || signature === shown) return;
  shown = signature;
  isOver = !['waiting', 'showing', 'paused'].includes(details.message.fate);
  fill(panel, describe(details));
}, { onError: error => showNote('Its story cannot be told', visible(error.message)) });

function showNote(title, text) {
  shown = null;
  isOver = true;
  fill(panel, el('div.empty', {}, el('h2', {}, title), el('p', {}, text)));
}

const timeButton = at => el('button.instant', { title: `Go to ${stamp(at)}`, onclick: () => seek(at) }, clock(at));

const section = (title, ...content) => el('section', { 'aria-label': title }, el('h3', {}, title), ...content);

const pairs = rows => el('dl', {}, rows.map(([name, value]) => [el('dt', {}, visible(name)), el('dd', {}, el('bdi', {}, visible(value)))]));

function witnesses(message, { players, more }) {
  const linkTo = player => replayLink({ player, chosen: message, find: '' });
  const names = players.map(player => el('a.chip', { href: linkTo(player) }, el('bdi', {}, visible(player))));
  if (names.length === 0) return el('p.dim', {}, 'No member had it on screen with a viewer attached.');
  const total = more ? `More than ${count(names.length, 'player')}. These are the first, by id.` : count(names.length, 'player');
  return [el('p.dim.total', {}, total), el('p.chips.witnesses', {}, names)];
}

function originOf({ log, sequence, source, keyName, traceId }) {
  const parts = [`${log} #${sequence}`, source && `from ${source}`, keyName && `API key ${keyName}`, traceId && `trace ${traceId}`];
  return parts.filter(Boolean).join(' · ');
}

function describe({ message, story, seenBy, markup, args, warnings, events }) {
  const { shownAt, endedAt } = message;
  return [
    el(`header.${stripKind(message)}`, {},
      el('h2', {}, el('bdi', {}, textOf(message))),
      el('div.facts', {},
        el('bdi.strip-name', {}, stripName(message)),
        el('code', { title: 'Its id' }, visible(message.id)),
        shownAt && endedAt && el('span', { title: 'From its first showing to its end' }, length(endedAt - shownAt)),
        badges(message))),
    section('Story', el('ol.story', {}, story.map(({ at, text }) => el('li', {}, at && timeButton(at), el('p', {}, visible(localized(text))))))),
    seenBy && section('Seen by', witnesses(message, seenBy)),
    typeof markup === 'string'
      ? section('Markup',
        el('button.quiet.aside', { onclick: () => openInPlayground(markup, args) }, 'Open in playground'),
        el('pre.markup', {}, highlight(markup, warnings)))
      : section('Markup', el('p.dim', {}, 'None: it was built from spans.')),
    args.length > 0 && section('Arguments', pairs(args.map(({ name, value }) => [name, value]))),
    warnings.length > 0 && section('Warnings', el('ul.warnings', {}, warnings.map(warning => el('li', {}, visible(warning.message))))),
    section('Events', el('ol.events', {}, events.map(event => el('li', {},
      timeButton(event.at),
      el('div', {}, el('code', {}, event.type), el('bdi.dim', {}, visible(originOf(event)))))))),
  ];
}

watch(['visit'], () => {
  shown = null;
  fill(panel);
});

watch(['visit', 'chosen'], () => {
  panel.scrollTop = 0;
  load();
});

// The story of a message that is waiting or showing goes on.
watch(['timeline'], () => isOver || load());

// A group's story may quote a member who has since been erased.
watch(['erasures'], load);
