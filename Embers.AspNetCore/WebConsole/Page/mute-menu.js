// The menu that mutes or picks channels and sources.

import { $, el, fill, say, visible } from './dom.js';
import { stripKind, stripName } from './message.js';
import { state, update, watch } from './state.js';

const kinds = { log: 'Channels', source: 'Sources' };
let listed = null;

const kindOf = name => name.split(':', 1)[0];

function stripOf(name) {
  const [group, channel] = name.slice('log:'.length).split('/');
  return { group, channel };
}

/** What to call one of the names that the server takes for muting. */
export const mutedName = name => kindOf(name) === 'log' ? stripName(stripOf(name)) : visible(name.slice('source:'.length)) || 'Not known';

function draw() {
  const { muted, timeline } = state;
  const floods = timeline?.floods ?? [];
  const busy = timeline?.isDense ? timeline.strips.map(({ group, channel }) => `log:${group ?? ''}/${channel ?? ''}`) : [];
  const counts = new Map([...[...muted, ...busy].map(name => [name, null]), ...(timeline?.tallies ?? []).map(({ key, value }) => [key, value])]);
  const off = new Set([...muted, ...floods]);
  say($('mute-label'), off.size ? `${off.size} muted` : 'Mute');
  $('mute-menu').classList.toggle('in-use', off.size > 0);
  const signature = JSON.stringify([[...counts], muted, floods]);
  if (signature === listed || (!timeline && listed)) return;

  listed = signature;
  const focused = document.activeElement?.getAttribute('data-name');
  fill($('mute-list'),
    Object.entries(kinds).map(([kind, title]) => {
      const names = [...counts.keys()].filter(name => kindOf(name) === kind).sort();
      return names.length > 0 && [el('h3', {}, title), ...names.map(name => item(name, names))];
    }),
    counts.size === 0 && el('p.dim', {}, 'Nothing was sent in this span.'),
    muted.length > 0 && el('button', { onclick: () => update({ muted: [] }) }, 'Show all'));
  [...$('mute-list').querySelectorAll('input')].find(box => box.dataset.name === focused)?.focus();

  function item(name, alike) {
    const isFlood = floods.includes(name);
    const box = el('input', {
      type: 'checkbox', 'data-name': name, checked: off.has(name) ? null : '', disabled: isFlood ? '' : null,
      onchange: () => update({ muted: box.checked ? state.muted.filter(other => other !== name) : [...state.muted, name] }),
    });
    const pick = () => update({ muted: [...state.muted.filter(other => !alike.includes(other)), ...alike.filter(other => other !== name)] });
    return el(`div.choice.${kindOf(name) === 'log' ? stripKind(stripOf(name)) : ''}`, {},
      el('label', {}, box, el('bdi.strip-name', {}, mutedName(name))),
      el('span.dim.small', {}, isFlood ? 'too many' : counts.get(name)?.toLocaleString('en')),
      el('button.quiet', { onclick: pick, 'aria-label': `Only ${mutedName(name)}` }, 'Only'));
  }
}

watch(['timeline', 'muted'], draw);
