// What the list, the timeline and the inspector all say of a message.

import { get } from './api.js';
import { count, el, toast, visible } from './dom.js';
import { seek } from './playhead.js';
import { audience, state, update } from './state.js';
import { second } from './time.js';

/** A link may name a message by any instant of its life, such as that of an update. */
export const isChosen = ({ id, sentAt, endedAt, group = null, channel = null }) => {
  const { chosen } = state;
  const isThen = chosen?.sentAt === sentAt || (chosen?.sentAt > sentAt && chosen.sentAt < (endedAt ?? Infinity));
  return chosen?.id === id && isThen && chosen.group === group && chosen.channel === channel;
};

/** An instant at which a message has had time to fade in, or the last before it was dropped. */
export function worthSeeing({ sentAt, shownAt, endedAt, gaps = [] }) {
  if (!shownAt) return Math.max(sentAt, (endedAt ?? 0) - 1);
  const end = gaps?.[0]?.from ?? endedAt ?? Infinity;
  return shownAt + Math.min(1.5 * second, (end - shownAt) * 0.6);
}

/** Chooses a message, and goes to an instant of it. */
export function choose(message, at = message.shownAt && message.foundAt > message.shownAt ? message.foundAt : worthSeeing(message)) {
  const { id, sentAt, group = null, channel = null } = message;
  update({ chosen: { id, sentAt, group, channel } });
  seek(at);
}

/** An instant at which a message was drawn for this player with some words in view, or null if it never was on their screen. */
export async function sighting({ id, sentAt, group, channel }, text) {
  const { at, hasWords } = await get('sighting', { ...audience(), id, sentAt, group, channel, text });
  if (at && text && !hasWords) toast('The message was on this screen, but those words never came into view by themselves.');
  return at;
}

/** Chooses a message that a search found, and goes to where it showed the words. */
export async function chooseFound(message, text) {
  choose(message);
  if (!text) return;
  const { chosen, at: guess } = state;
  const at = await sighting({ ...chosen, sentAt: message.foundAt ?? message.sentAt }, text).catch(() => null);
  if (at && state.chosen === chosen && state.at === guess) seek(at);
}

export const textOf = message => visible(message.text).trim() || '(no text)';

export const stripName = ({ group, channel }) => visible([group, channel].filter(Boolean).join(' › ') || 'Direct');

/** The class that colours a strip and its messages. */
export function stripKind({ group, channel }) {
  if (group) return 'of-group';
  return channel ? 'of-channel' : 'of-player';
}

const hidings = {
  hiddenByStack: 'Hidden by its stack',
  hiddenByQuestion: 'Hidden by a question',
  hiddenBySettings: 'Hidden by settings',
  notScrolledTo: 'End not scrolled to',
};

export const hasProblem = message => message.fate === 'dropped' || message.unseen || message.warnings > 0 || message.sight in hidings;

const fates = {
  dropped: ['bad', 'Never showed'],
  waiting: ['', 'Waiting'],
  showing: ['good', 'Showing'],
  paused: ['warn', 'Held'],
  answered: ['good', 'Answered'],
  cut: ['', 'Cut short'],
  later: ['', 'Outlasts this span'],
};

function fateBadge({ fate, choice, waitsForAnswer }) {
  if (choice) return [fate === 'answered' ? 'good' : '', visible(`${fate === 'answered' ? 'Chose' : 'Default:'} ${choice}`)];
  return fate === 'showing' && waitsForAnswer ? ['good', 'Asking'] : fates[fate];
}

export function badges(message) {
  const { fate, unseen, sight, warnings, updates } = message;
  return [
    updates > 2 && ['', `×${updates.toLocaleString('en')}`],
    sight in hidings ? ['warn', hidings[sight]] : !(unseen && fate === 'showing') && fateBadge(message),
    unseen && !(sight in hidings) && ['warn', 'No viewer'],
    warnings > 0 && ['warn', count(warnings, 'warning')],
  ].filter(Boolean).map(([kind, text]) => el(`span.badge.${kind}`, {}, text));
}
