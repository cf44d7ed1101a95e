// The menu of a player's groups, or of a group's members. Each opens at the same instant.

import { replayLink } from './address.js';
import { audiencePath, request } from './api.js';
import { $, el, fill, say, visible } from './dom.js';
import { state, watch } from './state.js';

const menu = $('membership-menu');
const list = $('membership-list');

async function load(after = null) {
  const { player, visit } = state;
  try {
    const page = await (await request(`${audiencePath(state)}/${player === null ? 'members' : 'groups'}`, { after })).json();
    if (visit !== state.visit) return;
    const ids = page.members ?? [...(after ? [] : ['all']), ...page.groups];
    const moment = { at: state.at, from: state.from, to: state.to };
    const links = ids.map(id => el('a', { href: replayLink({ [player === null ? 'player' : 'group']: id, ...moment }) }, el('bdi', {}, visible(id))));
    fill(list,
      after ? [...list.querySelectorAll('h3, a')] : el('h3', {}, player === null ? 'Members now' : 'Groups now'),
      links,
      !after && links.length === 0 && el('p.dim', {}, 'It has no members.'),
      page.next && el('button', { onclick: () => load(page.next) }, 'More'));
  } catch (error) {
    fill(list, el('p.error', {}, visible(error.message)));
  }
}

menu.addEventListener('toggle', () => menu.open && load());

watch(['visit'], () => {
  menu.open = false;
  fill(list);
  say($('membership-label'), state.player === null ? 'Members' : 'Groups');
});
