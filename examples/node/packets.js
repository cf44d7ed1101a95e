// Sends the six packets to a running server and prints what a viewer sees after each. docs/protocol.md has the bytes.
//
//   npm install
//   EMBERS_KEY=$(cat ../../embers-data/embers.key) node packets.js [URL] [PLAYER]
import { on } from 'node:events';
import nbt from 'prismarine-nbt';
import WebSocket from 'ws';

const [server = 'http://127.0.0.1:5080', player = 'alice'] = process.argv.slice(2);
const OPEN = 1, UPDATE = 2, CLOSE = 3, CLOSE_ALL = 4, OPEN_QUEUE = 5, CLEAR_QUEUE = 6, GREETING = 16, FRAME = 17;

// Writing

function int(value, size = 4) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}
const sized = (bytes, size) => Buffer.concat([int(bytes.length, size), bytes]);
const string = text => sized(Buffer.from(text), 2);
const packet = (type, ...fields) => Buffer.concat([int(type, 1), sized(Buffer.concat(fields), 4)]);

function message(markup, ticks, args = {}) {
  const values = Object.entries(args).map(([name, value]) => [name, nbt.string(value)]);
  const compound = nbt.comp({ markup: nbt.string(markup), duration: nbt.int(ticks), args: nbt.comp(Object.fromEntries(values)) }, '');
  return sized(nbt.writeUncompressed(compound, 'big'), 4);
}

function openQueue(channel, steps) {
  const ids = steps.flatMap(step => [int(step.length), ...step.map(([id]) => string(id))]);
  return packet(OPEN_QUEUE, string(channel), int(steps.length), ...ids, ...steps.flat().map(([, content]) => content));
}

async function post(route, body) {
  const response = await fetch(`${server}/v1/players/${encodeURIComponent(player)}/${route}`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${process.env.EMBERS_KEY}` },
    body,
  });
  const reply = await response.json();
  if (!response.ok) throw new Error(`${response.status}: ${reply.detail}`);
  return reply;
}

// Reading

/** A string in NBT is Java's modified UTF-8: each UTF-16 unit takes one to three bytes, so an emoji takes six. */
function modifiedUtf8(bytes) {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at++];
    const following = Number(lead >= 0xc0) + Number(lead >= 0xe0);
    let unit = lead & [0x7f, 0x1f, 0x0f][following];
    for (let i = 0; i < following; i++) unit = (unit << 6) | (bytes[at++] & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}

class Reader {
  constructor(bytes) { this.rest = bytes; }
  take(count) {
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }
  int(size = 4) { return this.take(size).readUIntBE(0, size); }
  string() { return this.take(this.int(2)).toString(); }
  instant() {
    const value = this.take(8).readBigInt64BE();
    return value === 0x7fffffffffffffffn ? null : Number(value);
  }
  message() {
    const bytes = this.take(this.int());
    // prismarine-nbt reads each string with this method, and would take it for standard UTF-8.
    bytes.toString = (_, from, to) => modifiedUtf8(bytes.subarray(from, to));
    return nbt.simplify(nbt.parseUncompressed(bytes, 'big'));
  }
}

/** Yields the screen at each Frame packet. */
async function* screens(socket) {
  let shown = [];
  for await (const [data] of on(socket, 'message', { close: ['close'] })) {
    for (const packets = new Reader(data); packets.rest.length > 0;) {
      const type = packets.int(1), p = new Reader(packets.take(packets.int()));
      if (type === GREETING) {
        console.log(`Greeting: version ${p.int()}, for ${p.string()}`);
      } else if (type === OPEN || type === UPDATE) {
        const [id, content, group, channel, position] = [p.string(), p.message(), p.string(), p.string(), p.int()];
        const instants = { openedAt: p.instant(), revealedFrom: p.instant(), expiresAt: p.instant() };
        shown.splice(position, type === UPDATE ? 1 : 0, { id, content, group, channel, ...instants });
      } else if (type === CLOSE) {
        const [id, group, channel] = [p.string(), p.string(), p.string()];
        shown = shown.filter(m => m.id !== id || m.group !== group || m.channel !== channel);
      } else if (type === CLOSE_ALL) {
        shown = [];
      } else if (type === FRAME) {
        yield shown.map(m => `${m.id}: ${m.content.spans.map(span => span.text ?? '\uFFFC').join('')}`);
      }
    }
  }
}

// The scene

const { token } = await post('tokens');
const socket = new WebSocket(`${server.replace(/^http/, 'ws')}/v1/view`, { headers: { Authorization: `Bearer ${token}` } });
const viewer = screens(socket);
let last = JSON.stringify((await viewer.next()).value);

/** Sends packets in one request, and prints the screen once it has changed. */
async function show(name, ...packets) {
  await post('packets', Buffer.concat(packets));
  for (const before = last; last === before;) last = JSON.stringify((await viewer.next()).value);
  console.log(`${name}: ${last}`);
}

await show('OpenMessage', packet(OPEN, string('hello'), message('<wave>Welcome, {name}! 🔥', 2400, { name: '<b>Zoë' })));
await show('UpdateMessage', packet(UPDATE, string('hello'), message('<rainbow>The gate opens.', 2400)));
await show('OpenQueue', openQueue('intro', [
  [['title', message('<b>Chapter One', 2400)], ['place', message('<i>The Ashen Road', 2400)]],
  [['hint', message('Follow the smoke.', 2400)]],
]));
await show('CloseMessage', packet(CLOSE, string('title')));
// With its waiting step dropped, the channel is empty when this step ends, and the hint never shows.
await show('ClearQueue', packet(CLEAR_QUEUE, string('intro')), packet(CLOSE, string('place')));
await show('CloseAllMessages', packet(CLOSE_ALL));
socket.close();
