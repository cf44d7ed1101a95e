// Starts the console: signs in, and shows the page that the address names.

import { readAddress, replayLink } from './address.js';
import { hasKey, latest, signIn, signOut } from './api.js';
import { $, icon, visible } from './dom.js';
import { state, update, watch } from './state.js';

const pages = { 'sign-in': 'Sign in', players: 'Players', replay: 'Replay', playground: 'Playground' };

watch(['page', 'player'], () => {
  for (const page of Object.keys(pages)) {
    $(page).hidden = page !== state.page;
    $(`to-${page}`)?.setAttribute('aria-current', page === state.page ? 'page' : 'false');
  }
  $('top').hidden = state.page === 'sign-in';
  $('to-replay').hidden = state.player === null;
  $('to-replay').href = replayLink(state);
  document.title = `${state.page === 'replay' ? visible(state.player) : pages[state.page]} · Embers`;
  $({ 'sign-in': 'key', players: 'player-search', replay: 'ruler', playground: 'markup' }[state.page]).focus({ preventScroll: true });
});

$('to-replay').addEventListener('click', event => state.page === 'replay' && event.preventDefault());
$('sign-out').addEventListener('click', () => {
  signOut();
  location.reload();
});

$('sign-in-form').addEventListener('submit', async event => {
  event.preventDefault();
  const key = $('key').value.trim();
  try {
    if (!/^[ -~]+$/.test(key)) throw new Error('A key is one line of printable ASCII.');
    await signIn(key, { remember: $('remember').checked });
    $('key').value = $('key-error').textContent = '';
    readAddress();
  } catch (error) {
    $('key-error').textContent = error.status === 401 ? 'That is not this server\'s key.' : error.message;
    $('key').select();
  }
});

for (const button of document.querySelectorAll('[data-icon]')) button.prepend(icon(button.dataset.icon));

// Loaded after the watcher above is in place, so that a page is showing by the time that its modules measure it.
await Promise.all(['players', 'replay', 'playground', 'shortcuts'].map(name => import(`./${name}.js`)));

if (hasKey()) {
  latest(() => signIn().then(readAddress), { onError: signOut })();
} else {
  update({ page: 'sign-in' });
}
