import { expect, test } from 'vitest';
import { standIn, writeJson, writeResults } from './stand-in.js';

test('a question outlasts the limit on retries and a restart, and is asked under one key', async () => {
  const { embers, requests } = await standIn((_, response, count) => {
    const steps = [
      () => response.destroy(),
      () => writeResults(response, [{ status: 200, ids: [['q']], sendings: [['s1']] }]).end(),
      () => writeJson(response, 200, { state: 'showing', sending: 's1' }),
      () => response.writeHead(503).end(),
      () => writeJson(response, 200, { state: 'ended', outcome: 'answered', choice: 'yes' }),
    ];
    steps[count - 1]?.();
  }, { giveUpAfterMs: 0 });

  const outcome = await embers.player('alice').channel('smith').ask('Well?');

  expect(outcome.choice).toBe('yes');
  expect(requests[1]?.commands).toEqual(requests[0]?.commands);
  expect(requests[4]?.line).toBe('GET /under/v1/players/alice/messages/q/outcome?wait=20&sending=s1');
});

test('a subscription keeps its cursor through a failure, and ends if the cursor is pruned', async () => {
  const { embers, requests } = await standIn((_, response, count) => {
    const steps = [
      () => writeJson(response, 200, { events: [], next: 'c1' }),
      () => response.destroy(),
      () => writeJson(response, 200, { events: [{ id: 'a' }, { id: 'b' }], next: 'c2' }),
      () => writeJson(response, 410, { reason: 'pruned', detail: 'Gone.' }),
    ];
    steps[count - 1]?.();
  });
  const ids: (string | null)[] = [];
  const read = async () => {
    for await (const event of embers.subscribe({ after: 'now' })) {
      ids.push(event.id);
    }
  };

  await expect(read()).rejects.toMatchObject({ reason: 'pruned', status: 410 });

  expect(ids).toEqual(['a', 'b']);
  expect(requests.map((seen) => seen.line.split('?')[1])).toEqual([
    'after=now&wait=0', 'after=c1&wait=20', 'after=c1&wait=20', 'after=c2&wait=20',
  ]);
});

test('a signal ends a wait that the server is holding', async () => {
  const stop = new AbortController();
  const { embers } = await standIn(() => stop.abort());

  await expect(embers.everyone.whenEnded('m', { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
});
