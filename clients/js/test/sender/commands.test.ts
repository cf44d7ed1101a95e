import { expect, test } from 'vitest';
import { acceptAll, type Seen, standIn, writeResults } from './stand-in.js';

const markups = (seen: Seen) => seen.commands.map((command) => command.markup).join('');

test('commands to many players leave in one request, and each gets its own reply', async () => {
  const { embers, requests } = await standIn(acceptAll);
  const names = Array.from({ length: 50 }, (_, number) => `p${number}`);

  const replies = await Promise.all(names.map((name) => embers.player(name).send(name)));

  expect(replies.map((reply) => reply.id)).toEqual(names);
  expect(requests.map((seen) => seen.line)).toEqual(['POST /under/v1/commands']);
});

test('after a dropped connection the same commands go again with the same keys, ahead of later ones', async () => {
  let later: Promise<unknown> | undefined;
  const { embers, requests } = await standIn((seen, response, count) => {
    if (count === 1) {
      later = embers.player('alice').send('c');
      response.destroy();
    } else {
      acceptAll(seen, response);
    }
  });

  await Promise.all([embers.player('alice').send('a'), embers.player('alice').send('b')]);
  await later;

  expect(requests.map(markups)).toEqual(['ab', 'abc']);
  expect(requests[1]?.commands.slice(0, 2)).toEqual(requests[0]?.commands);
  expect(new Set(requests[1]?.commands.map((command) => command.key)).size).toBe(3);
});

test('a refusal rejects its own call alone, and what was not tried is sent again', async () => {
  const first = [{ status: 404, reason: 'notFound', detail: 'No such message.' }, { status: 425 }];
  const { embers, requests } = await standIn((seen, response, count) =>
    count === 1 ? writeResults(response, first).end() : acceptAll(seen, response));
  const alice = embers.player('alice');

  const [update, send] = await Promise.allSettled([alice.update('x', 'a'), alice.send('b')]);

  expect(update).toMatchObject({ reason: { reason: 'notFound', status: 404, message: 'No such message.' } });
  expect(send).toMatchObject({ value: { id: 'b' } });
  expect(requests.map(markups)).toEqual(['ab', 'b']);
});

test('a slow audience holds up no other in its request', async () => {
  let release = () => {};
  const { embers } = await standIn((_, response) => {
    writeResults(response, [{ status: 200, id: 'quick' }]);
    release = () => response.end('{"index":1,"status":200,"id":"slow"}\n');
  });

  const quick = embers.player('alice').send('a');
  const slow = embers.player('bob').send('b');

  expect((await quick).id).toBe('quick');
  release();
  expect((await slow).id).toBe('slow');
});

test('overload is an answer, unless an earlier attempt may have applied the command', async () => {
  const statuses = [429, 503, 429];
  const { embers } = await standIn((seen, response) => {
    const status = statuses.shift();
    return status === undefined ? acceptAll(seen, response) : response.writeHead(status).end();
  });

  await expect(embers.everyone.send('a')).rejects.toMatchObject({ reason: 'overloaded' });
  await expect(embers.everyone.send('b')).resolves.toMatchObject({ id: 'b' });
});

test('an answer that is cut off is no acknowledgement, and the client gives up in the end', async () => {
  const { embers } = await standIn((_, response) => writeResults(response, []).end('{"index":0,"sta'), { giveUpAfterMs: 0 });

  await expect(embers.everyone.send('a')).rejects.toMatchObject({ reason: 'unavailable' });
});

test.each(['<html>', '{}', ''])('the page %j of some other server is no acknowledgement', async (page) => {
  const { embers } = await standIn((_, response) => response.end(page));

  await expect(embers.everyone.send('a')).rejects.toThrow('not an Embers server');
  await expect(embers.player('alice').erase()).rejects.toThrow('not an Embers server');
  await expect(embers.readFeed()).rejects.toThrow('not an Embers server');
});

test('a batch that is too large is sent in smaller ones, in order', async () => {
  const { embers, requests } = await standIn((seen, response) =>
    seen.commands.length > 2 ? response.writeHead(413).end() : acceptAll(seen, response));

  await Promise.all([...'abcdefg'].map((letter) => embers.everyone.send(letter)));

  expect(requests.filter((seen) => seen.commands.length <= 2).map(markups).join('')).toBe('abcdefg');
});

test('an erase has a request of its own, with its idempotency key', async () => {
  const { embers, requests } = await standIn((_, response) => response.writeHead(204).end());

  await embers.player('Sir Zoë').erase({ key: 'clé' });

  await expect(embers.player('..').erase()).rejects.toThrow('not an id');
  expect(requests.map((seen) => seen.line)).toEqual(['DELETE /under/v1/players/Sir%20Zo%C3%AB?confirm=Sir%20Zo%C3%AB']);
  expect(requests[0]?.headers['idempotency-key']).toBe('cl%C3%A9');
});

test('a call that is aborted before it leaves sends nothing', async () => {
  const { embers, requests } = await standIn(acceptAll);
  const stop = new AbortController();

  const aborted = embers.everyone.send('a', { signal: stop.signal });
  stop.abort();

  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  await embers.everyone.send('b');
  expect(requests.map(markups)).toEqual(['b']);
});

test('a command that is given up has its own key in its error, so that it can be sent again safely', async () => {
  const { embers, requests } = await standIn((_, response) => response.destroy(), { giveUpAfterMs: 0 });

  const sends = ['a', 'b'].map((reward) => embers.player('alice').channel('mail').enqueue([[reward]]));

  const errors = await Promise.all(sends.map((sent) => sent.catch((error: unknown) => error)));
  expect(errors).toMatchObject(requests[0]?.commands.map(({ key }) => ({ reason: 'unavailable', key })) ?? []);
  expect(new Set(requests[0]?.commands.map(({ key }) => key)).size).toBe(2);
});
