// Starts the console: signs in, and shows the page that the address names.

import { readAddress, replayLink } from './address.js';
import { get, hasKey, isSaved, latest, signIn, signOut, signOutEverywhere } from './api.js';
import { $, icon, targetOf, visible } from './dom.js';
import { state, update, watch } from './state.js';

const pages = { 'sign-in': 'Sign in', players: 'Players', groups: 'Groups', search: 'Search', labels: 'Labels', replay: 'Replay', playground: 'Playground' };
const firstFocus = { 'sign-in': 'key', players: 'player-search', groups: 'group-search', search: 'search-text', labels: 'label-name', replay: 'ruler', playground: 'markup' };

watch(['page', 'player', 'group'], () => {
  for (const page of Object.keys(pages)) {
    $(page).hidden = page !== state.page;
    $(`to-${page}`)?.setAttribute('aria-current', page === state.page ? 'page' : 'false');
  }
  $('top').hidden = state.page === 'sign-in';
  $('to-replay').hidden = state.player === null && state.group === null;
  $('to-replay').href = replayLink(state);
  document.title = `${state.page === 'replay' ? visible(state.player ?? state.group) : pages[state.page]} · Embers`;
  $(firstFocus[state.page]).focus({ preventScroll: true });
});

watch(['canSend'], () => {
  $('read-only').hidden = state.canSend;
  for (const control of document.querySelectorAll('.sends')) control.toggleAttribute('hidden', !state.canSend);
});

// A menu closes at Escape, and at a press anywhere else.
for (const menu of /** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll('.menu'))) {
  addEventListener('pointerdown', event => { menu.open &&= menu.contains(targetOf(event)); });
  addEventListener('keydown', event => { menu.open &&= event.key !== 'Escape'; });
}

$('to-replay').addEventListener('click', event => state.page === 'replay' && event.preventDefault());
$('sign-out').addEventListener('click', () => {
  signOutEverywhere();
  location.reload();
});

$('sign-in-form').addEventListener('submit', async event => {
  event.preventDefault();
  const key = $('key').value.trim();
  try {
    if (!/^[ -~]+$/.test(key)) throw new Error('A key is one line of printable ASCII.');
    await signIn(key, { remember: $('remember').checked });
    $('key').value = '';
    $('key-error').textContent = '';
    readAddress();
  } catch (error) {
    $('key-error').textContent = error.status === 401 ? 'This server has no such key.' : error.message;
    $('key').select();
  }
});

for (const button of document.querySelectorAll('[data-icon]')) button.prepend(icon(button.getAttribute('data-icon')));

// Loaded after the watcher above is in place, so that a page is showing by the time that its modules measure it.
await Promise.all(['lists', 'search', 'labels', 'replay', 'playground', 'shortcuts'].map(name => import(`./${name}.js`)));

// An erased player's text must not stay on an open page.
const checkErasures = latest(async () => update({ erasures: (await get('erasures')).mark }), { onError: () => {} });
if (!isSaved) {
  watch(['canSend', 'page'], checkErasures);
  setInterval(() => document.hidden || checkErasures(), 2000);
}

if (hasKey()) {
  latest(() => signIn().then(readAddress), { onError: signOut })();
} else {
  update({ page: 'sign-in' });
}
