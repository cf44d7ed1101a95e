// What the list, the timeline and the inspector all say of a message.

import { count, el, visible } from './dom.js';
import { seek } from './playhead.js';
import { state, update } from './state.js';
import { second } from './time.js';

export const isChosen = ({ id, sentAt, group = null, channel = null }) => {
  const { chosen } = state;
  return chosen?.id === id && chosen.sentAt === sentAt && chosen.group === group && chosen.channel === channel;
};

/** Chooses a message and goes to an instant: by default one at which it has had time to fade in, or the last before it was dropped. */
export function choose({ id, sentAt, group = null, channel = null, shownAt, endedAt }, at = undefined) {
  update({ chosen: { id, sentAt, group, channel } });
  const end = endedAt ?? Infinity;
  seek(at ?? (shownAt ? shownAt + Math.min(1.5 * second, (end - shownAt) * 0.6) : Math.max(sentAt, (endedAt ?? 0) - 1)));
}

export const textOf = message => visible(message.text.replaceAll('\ufffc', '▣')).trim() || '(no text)';

export const laneName = ({ group, channel }) => visible([group, channel].filter(Boolean).join(' › ') || 'Direct');

/** The class that colours a lane and its messages. */
export const laneKind = ({ group, channel }) => group ? 'of-group' : channel ? 'of-channel' : 'of-player';

export const hasProblem = message => message.fate === 'dropped' || message.unseen || message.warnings > 0;

const fates = {
  dropped: ['bad', 'Never showed'],
  waiting: ['', 'Waiting'],
  showing: ['good', 'Showing'],
  cut: ['', 'Cut short'],
};

export function badges({ fate, unseen, warnings }) {
  return [fates[fate], unseen && ['warn', 'No viewer'], warnings > 0 && ['warn', count(warnings, 'warning')]]
    .filter(Boolean).map(([kind, text]) => el(`span.badge.${kind}`, {}, text));
}
