// In a saved page, answers the requests of the console and of the viewer from what the page holds.
import { replayLink } from './address.js';
import { clamp } from './dom.js';
import { hasProblem } from './message.js';

const json = (body, status = 200) => Response.json(body, { status });
const refuse = detail => json({ detail }, 404);

/** Takes the place of `fetch`. `unpack` gives the response for one of the page's files, or null. */
export async function serve(root, unpack) {
  const saved = await unpack('answers.json').json();
  const routes = consoleRoutes(saved);
  const { from, to } = saved.timeline;
  const at = clamp(saved.opening, from, to);
  if (!location.hash) history.replaceState(null, '', replayLink({ player: saved.player, from, to, at }));

  globalThis.fetch = async (address, options) => {
    const { pathname, searchParams } = new URL(String(address), root);
    const [, api, assets] = /^\/(?:console\/api\/(.*)|v1\/assets(.*))$/.exec(pathname) ?? [];
    if (assets !== undefined) {
      const folder = `assets/${searchParams.get('packs') ?? saved.screens[0].seen.last.packs}`;
      const body = options?.body && JSON.parse(String(options.body));
      return await asset(route => unpack(folder + route), assets, body) ?? refuse('This file does not hold it.');
    }
    const whose = searchParams.get('player') ?? searchParams.get('group') ?? saved.player;
    if (whose !== saved.player) return refuse('This file holds another screen.');
    return (api === undefined ? unpack(pathname.slice(1)) : routes[api]?.(searchParams)) ?? refuse('This file holds only a replay.');
  };
}

async function asset(open, route, body) {
  if (route === '/coverage') {
    const blocks = await open(route).json();
    return json({ blocks: body.blocks.map(number => blocks[number] ?? []) });
  }
  if (route === '/lines') {
    const lines = new Map(Object.entries((await open(route).json())[body.language] ?? {}));
    return json({ lines: Object.fromEntries(body.keys.map(key => [key, lines.get(key) ?? { phrases: [] }])) });
  }
  // One piece of each face has all the glyphs of the span.
  return open(body ? `${route}/${body.face}` : route);
}

function consoleRoutes({ summary, timeline, stories, moments, screens, lacksEffects }) {
  const outside = () => refuse(`This file holds only ${[timeline.from, timeline.to].map(at => new Date(at).toISOString()).join(' to ')}.`);
  const isInside = at => at >= timeline.from && at <= timeline.to;
  const stripOf = ({ group, channel }) => `log:${group ?? ''}/${channel ?? ''}`;

  function unmuted(query) {
    const muted = query.getAll('mute');
    const isKept = item => !muted.includes(stripOf(item)) && !muted.includes(item.source);
    return { messages: timeline.messages.filter(isKept), marks: timeline.marks.filter(isKept), strips: timeline.strips.filter(isKept) };
  }

  return {
    clock: () => json({ now: timeline.to, scope: 'read' }),
    stage: () => json({ drawsInBrowser: true }),
    summary: () => json({ ...summary, prunedBefore: null, saved: { from: timeline.from, to: timeline.to, lacksEffects } }),
    sighting: () => json({ at: null }),
    timeline(query) {
      const kept = unmuted(query);
      const isInSpan = ({ sentAt, endedAt }) => sentAt <= Number(query.get('to')) && (endedAt ?? Infinity) >= Number(query.get('from'));
      return json({ ...timeline, ...kept, messages: kept.messages.filter(isInSpan) });
    },
    search(query) {
      const text = query.get('text').toLowerCase();
      const messages = timeline.messages.filter(message => [message.text, message.id].some(part => part.toLowerCase().includes(text)));
      return json({ messages: messages.filter(message => query.get('problems') !== 'true' || hasProblem(message)).reverse() });
    },
    moment(query) {
      const at = Number(query.get('at'));
      return isInside(at) ? json({ ...moments.findLast(moment => moment.at <= at), at }) : outside();
    },
    step(query) {
      const { messages, marks } = unmuted(query);
      const ofKept = [...messages.flatMap(({ sentAt, shownAt, endedAt }) => [sentAt, shownAt, endedAt]), ...marks.map(mark => mark.at)];
      const instants = query.has('mute') ? ofKept.filter(isInside).sort((a, b) => a - b) : moments.map(moment => moment.at);
      const from = Number(query.get('at'));
      return json({ at: query.get('back') === 'true' ? instants.findLast(at => at < from) : instants.find(at => at > from) });
    },
    screens(query) {
      const at = Number(query.get('at'));
      return isInside(at) ? json(screens.findLast(each => each.from <= at)) : outside();
    },
    message(query) {
      const isNamed = message => ['id', 'group', 'channel'].every(name => (message[name] ?? null) === query.get(name));
      const sentBy = Number(query.get('sentAt') ?? Infinity);
      const index = timeline.messages.findLastIndex(message => isNamed(message) && message.sentAt <= sentBy);
      return index < 0 ? outside() : json(stories[index]);
    },
  };
}
