// Serves the page, gives it viewers' tokens, and plays story.ink to each visitor. docs/browser.md says how to run it.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Embers, playInk } from '@embers/client';
import { Compiler } from 'inkjs/full';

const embersUrl = (process.env.EMBERS_SERVER ?? 'http://127.0.0.1:5080').replace(/\/$/, '');
const embers = new Embers(embersUrl, process.env.EMBERS_KEY);
const read = path => readFileSync(new URL(path, import.meta.url), 'utf8');

/** A line of ink as a message. The story's words go in as arguments, so that they are never taken for markup. */
function messageOf({ text, tags, choices, input }) {
  const { speaker, scene, bubble } = Object.fromEntries(tags.map(tag => tag.trim().split(':')));
  const args = { line: text, ...Object.fromEntries(choices.map((label, index) => [`choice${index}`, label])) };
  if (bubble) {
    return { markup: `[attach ${bubble}]{line}`, args, duration: 50 };
  }

  const look = speaker ? `[speaker ${speaker}]` : '[role dialogue]';
  const cue = scene ? `<event id=${scene}/>` : '';
  const answers = choices.map((_, index) => `<br><choice id=${index}>{choice${index}}</choice>`).join('');
  const ending = input ? '<br><input max=16/>' : answers || ' <prompt/>';
  return { markup: `${look}${cue}{line}${ending}`, args };
}

/** Embers keeps the player's place, so the story carries on if this server is started again, even with a patched story.ink. */
async function play(player) {
  const story = new Compiler(read('story.ink')).Compile();
  const isFinished = await playInk(player.channel('story'), story, { message: messageOf, whileWatched: true });
  if (isFinished) {
    await player.send({ id: 'end', markup: '[role title]<neon><grad from=FFD27A to=FF5A36><wave>The End' });
  }
}

// A real game knows its players by their login. Here each visitor is a new player, and a cookie remembers which.
const playing = new Set();

function playerOf(request, response) {
  const id = /\bplayer=(visitor-[\da-f-]{36})/.exec(request.headers.cookie ?? '')?.[1] ?? `visitor-${randomUUID()}`;
  if (!playing.has(id)) {
    playing.add(id);
    response.setHeader('Set-Cookie', `player=${id}; HttpOnly; SameSite=Strict`);
    play(embers.player(id))
      .catch(error => console.error(`The story of ${id} broke off: ${error.message}`))
      .finally(() => playing.delete(id));
  }
  return embers.player(id);
}

const routes = {
  '/': () => ['text/html; charset=utf-8', read('index.html').replace('EMBERS_SERVER', embersUrl)],
  '/scene.js': () => ['text/javascript', read('scene.js')],
  '/three.module.js': () => ['text/javascript', read('node_modules/three/build/three.module.js')],
  '/three.core.js': () => ['text/javascript', read('node_modules/three/build/three.core.js')],
  '/token': async (request, response) => ['text/plain', (await playerOf(request, response).createToken()).token],
};

const server = createServer(async (request, response) => {
  const route = routes[request.url.split('?')[0]];
  if (!route) return response.writeHead(404).end();
  try {
    const [type, body] = await route(request, response);
    response.writeHead(200, { 'Content-Type': type }).end(body);
  } catch (error) {
    console.error(error.message);
    response.writeHead(503).end();
  }
});
server.listen(process.env.PORT ?? 3000, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${server.address().port}`));
