import type { EraseCommand, Reply } from './lanes.js';
import { type Link, part } from './link.js';
import { RefusedError } from './refused-error.js';

/** An erase needs an admin key, so it has a route of its own and is never part of a batch. */
export async function erase(link: Link, { player, key, source }: EraseCommand): Promise<Reply> {
  try {
    const route = `players/${part(player)}?confirm=${part(player)}`;
    const headers = {
      'idempotency-key': encodeURIComponent(key ?? ''),
      ...(source ? { 'embers-source': encodeURIComponent(source) } : {}),
    };
    const status = await link.exchange({ method: 'DELETE', route, headers }, async (response) => {
      await response.body?.cancel();
      return response.status;
    });
    return status === 204 ? { id: null, ids: [], sending: null, sendings: [], warnings: [] } : link.notEmbers();
  } catch (error) {
    return error instanceof RefusedError ? error : new RefusedError('invalid', String(error));
  }
}
