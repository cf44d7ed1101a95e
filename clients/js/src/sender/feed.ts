import { type Link, query } from './link.js';
import { pollSeconds, untilAnswered } from './retries.js';
import type { FeedEvent, FeedPage, FeedQuery } from './types.js';

export function readFeed(link: Link, { after, limit, wait, type, player, group, signal }: FeedQuery): Promise<FeedPage> {
  const route = `feed${query({ after, limit, wait, type: type?.join(','), player, group })}`;
  return link.json<FeedPage>({ method: 'GET', route, wait, signal }, 'next');
}

export async function* subscribe(link: Link, wanted: FeedQuery): AsyncGenerator<FeedEvent, never> {
  // The first read does not wait. It turns "now" into a cursor, so that a poll which fails cannot move the start.
  let next: FeedQuery = { ...wanted, wait: 0 };
  for (;;) {
    const page = await untilAnswered(() => readFeed(link, next), wanted.signal);
    yield* page.events;
    next = { ...wanted, after: page.next, wait: pollSeconds };
  }
}
