// What the console is showing. Modules change it with update() and redraw in watch(), and so need not know each other.

export const state = {
  /** 'sign-in', 'players', 'groups', 'search', 'labels', 'replay' or 'playground'. */
  page: null,
  /** Whether the API key may send. */
  canSend: null,
  /** Whose screen is replayed: one of the two is null. */
  player: null,
  group: null,
  /** The channels and sources that the timeline leaves out, by the server's names for them. */
  muted: [],
  /** Counts the links to a replay that were followed, since each starts afresh even if it names the same moment. */
  visit: 0,
  /** The playhead and the timeline's span. Every instant is in milliseconds since 1970. */
  at: null,
  from: null,
  to: null,
  /** 'paused', 'playing' or 'live'. */
  motion: 'paused',
  /** One sending of a message: { id, sentAt, group, channel }. */
  chosen: null,
  /** What a link was searched by, while the instant at which the chosen message showed it is being looked for. */
  find: null,
  /** Changes when any player is erased. */
  erasures: null,
  /** The server's last answers about the player, the span and the instant. */
  summary: null,
  timeline: null,
  moment: null,
  /** What the search page is asked: { text, from, to }. */
  query: null,
  /** The label that the labels page counts. */
  label: '',
  /** The playground's text. */
  markup: null,
};

const watchers = [];
let changed = new Set();

export function update(changes) {
  for (const [key, value] of Object.entries(changes)) {
    if (state[key] === value) continue;
    if (changed.size === 0) queueMicrotask(notify);
    state[key] = value;
    changed.add(key);
  }
}

/** Calls back once after any batch of updates that changed one of the keys. */
export function watch(keys, callback) {
  watchers.push({ keys, callback });
}

function notify() {
  const batch = changed;
  changed = new Set();
  for (const { keys, callback } of watchers) {
    if (keys.some(key => batch.has(key))) callback();
  }
}

export const isReplaying = () => state.page === 'replay' && state.at !== null && state.from !== null;

/** The parameters that tell the server whose screen is meant. */
export const audience = () => ({ player: state.player, group: state.group });
