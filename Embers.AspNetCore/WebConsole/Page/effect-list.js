// The effects and presets that the server knows, from their own declarations.

import { get, latest } from './api.js';
import { $, el, fill, visible } from './dom.js';
import { state, watch } from './state.js';

let groups = null;

const load = latest(async () => {
  groups ??= await get('effects');
  draw();
}, { onError: error => fill($('effect-list'), el('p.error', {}, error.message)) });

function draw() {
  const text = $('effect-search').value.trim().toLowerCase();
  const matches = ({ name, aliases, summary }) => [name, ...aliases, summary].join(' ').toLowerCase().includes(text);
  const sections = groups.map(({ title, tags }) => [title, tags.filter(matches)]).filter(([, tags]) => tags.length > 0);
  fill($('effect-list'),
    sections.map(([title, tags]) => [el('h3', {}, title), el('ul', {}, tags.map(entry))]),
    sections.length === 0 && el('p.empty', {}, 'No effect has that in its name or description.'));
}

function entry({ name, aliases, summary, parameters }) {
  return el('li.effect', {},
    el('details', {},
      el('summary', {}, el('code.tag', {}, visible(name)), el('span.dim', {}, visible(summary))),
      aliases.length > 0 && el('p.dim', {}, `Also written ${aliases.join(', ')}.`),
      el('dl', {}, parameters.map(parameter => [
        el('dt', {}, el('code', {}, parameter.name, parameter.default && el('span.dim', {}, `=${parameter.default}`))),
        el('dd.dim', {}, parameter.summary),
      ]))),
    el('button.quiet', { 'aria-label': `Use ${name}`, title: 'Wrap the selected text in it', onclick: () => wrap(name) }, 'Use'));
}

/** Wraps the selection, or with none the whole text. It goes through execCommand, which alone keeps the text area's undo. */
function wrap(name) {
  const editor = $('markup');
  editor.focus();
  if (editor.selectionStart === editor.selectionEnd) editor.select();
  const start = editor.selectionStart + name.length + 2;
  const text = editor.value.slice(editor.selectionStart, editor.selectionEnd) || 'Text';
  document.execCommand('insertText', false, `<${name}>${text}</${name}>`);
  editor.setSelectionRange(start, start + text.length);
}

$('effect-search').addEventListener('input', load);
watch(['page'], () => state.page === 'playground' && !groups && load());
