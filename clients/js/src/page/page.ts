// /view: the page that `embers view --browser` opens. The token and the settings come after the '#', which no server is sent.

import type {} from '../screen/index.js';
import { settingAttributes } from '../screen/settings.js';

const saved = 'embers.view';
const screen = document.querySelector('embers-screen')!;
const status = document.querySelector('[role=status]')!;

// The token leaves the address bar, so that it is not shared with a link or a screenshot. A reload still finds it.
if (location.hash.length > 1) {
  sessionStorage.setItem(saved, location.hash.slice(1));
  history.replaceState(null, '', location.pathname);
}
addEventListener('hashchange', () => location.reload());

const given = new URLSearchParams(sessionStorage.getItem(saved) ?? '');
screen.lang = given.get('language')?.replace('_', '-') ?? navigator.language;
for (const [name, value] of given) {
  if (name === 'token' || settingAttributes.includes(name)) {
    screen.setAttribute(name, value);
  }
}

document.title = given.get('title') ?? document.title;
if (given.has('backdrop')) {
  document.body.style.backgroundImage = 'none';
  document.body.style.backgroundColor = given.get('backdrop')!;
}

say(given.has('token') ? 'Connecting…' : 'This page needs a token. Open it with: embers view PLAYER --browser');
screen.addEventListener('embers-connected', () => say(''));
screen.addEventListener('embers-interrupted', event => say(`${event.detail} Trying again…`));

// The demo's server stops with its scene, whose last message raises this event.
let isOver = false;
screen.addEventListener('embers-event', event => (isOver ||= event.detail.value === 'the-end'));
screen.addEventListener('embers-interrupted', () => {
  if (given.has('farewell')) {
    screen.remove();
    say(isOver ? given.get('farewell')! : 'The demo was stopped before the end of its scene.');
  }
});
screen.addEventListener('embers-error', event => say(event.detail));

function say(text: string): void {
  status.textContent = text;
}
