// The playground: markup, its warnings and arguments, and the form that sends it.

import { link, replayLink } from './address.js';
import { latest, now, playerPath, request } from './api.js';
import { $, el, fill, visible } from './dom.js';
import './effect-list.js';
import { argumentNames, highlight } from './markup-view.js';
import { showPreview } from './preview.js';
import { state, update, watch } from './state.js';

const sample = '[anchor value=MIDDLE][align value=CENTER][scale 2][fade in=10 out=10]<neon><grad from=FFD27A to=FF5A36><wave>The gate opens</wave></grad></neon>\n<typewriter speed=45>Welcome back, <b>{name}</b>.';
const editor = $('markup');
const values = new Map([['name', 'Alice']]);
let fields = null;
let lastSend = { body: null, at: 0 };

export function openInPlayground(markup, args) {
  values.clear();
  for (const { name, value } of args) values.set(name, value);
  fields = null;
  location.hash = link({ playground: true, markup });
}

/** The message as the HTTP API takes it. */
const body = () => ({
  markup: editor.value.toWellFormed(),
  durationTicks: $('ticks').validity.valid ? $('ticks').valueAsNumber || null : null,
  args: Object.fromEntries([...values].filter(([name]) => editor.value.includes(`{${name}}`))),
});

const check = latest(async () => {
  const message = body();
  const { warnings, durationTicks } = await (await request('console/api/check', {}, message)).json();
  showPreview(message, durationTicks);
  if (message.markup !== body().markup) return;
  mirror(warnings);
  fill($('warnings'), warnings.length === 0 && el('li.none', {}, 'No warnings'), warnings.map(({ offset, length, message: text }) =>
    el('li', {}, el('button', { title: 'Select it in the markup', onclick: () => select(offset, length) }, visible(text)))));
}, { pause: 100, onError: error => fill($('warnings'), el('li.error', {}, visible(error.message))) });

function select(offset, length) {
  editor.focus();
  editor.setSelectionRange(offset, offset + length);
}

// The text area is transparent, over a copy of its text that can be coloured. The copy must match it character for character.
function mirror(warnings) {
  fill($('markup-mirror'), highlight(editor.value, warnings, text => text), '\n');
}

function showArguments() {
  const names = argumentNames(editor.value).slice(0, 24);
  if (names.join() === fields) return;
  fields = names.join();
  fill($('arguments'), names.map(name => el('label', {}, el('code.argument', {}, `{${name}}`), el('input', {
    value: values.get(name) ?? '', placeholder: 'not passed', spellcheck: false,
    oninput: ({ target: { value } }) => {
      if (value) values.set(name, value.toWellFormed());
      else values.delete(name);
      check();
    },
  }))));
}

watch(['page', 'markup'], () => {
  if (state.page !== 'playground') return;
  if (editor.value !== state.markup) editor.value = state.markup ?? sample;
  mirror([]);
  showArguments();
  check();
});
watch(['player'], () => { $('send-to').value = state.player ?? ''; });

editor.addEventListener('input', () => update({ markup: editor.value }));
$('ticks').addEventListener('input', check);
$('compose').addEventListener('keydown', event => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && state.canSend) $('send-form').requestSubmit();
});

$('send-form').addEventListener('submit', async event => {
  event.preventDefault();
  if (!state.canSend) return;
  const player = $('send-to').value.trim();

  // A double click sends once.
  const wanted = JSON.stringify([player, body()]);
  if (wanted === lastSend.body && performance.now() - lastSend.at < 1000) return;
  lastSend = { body: wanted, at: performance.now() };
  try {
    // A browser would take such an id for a step in the path.
    if (/^\.*$/.test(player)) throw new Error('A player\'s id cannot be empty or only dots.');
    const { id } = await (await request(`${playerPath(player)}/messages`, {}, body())).json();
    fill($('sent'), 'Sent to ', el('bdi', {}, visible(player)), '. ', el('a', { href: replayLink({ player, at: now(), chosen: { id } }) }, 'Replay it'));
  } catch (error) {
    fill($('sent'), el('span.error', {}, visible(error.message)));
  }
});
