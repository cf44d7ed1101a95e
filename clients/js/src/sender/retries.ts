import { setTimeout as sleep } from 'node:timers/promises';
import { RefusedError } from './refused-error.js';

/** One long poll, in seconds: short enough for a proxy that ends idle requests after 30. */
export const pollSeconds = 20;

/** Rests 20 ms, doubled for each earlier failure, up to a second. */
export function pauseAfter(failures: number, signal?: AbortSignal): Promise<void> {
  return sleep(Math.min(1000, 20 * 2 ** failures), undefined, { signal });
}

/** Tries again for as long as the server is unavailable or overloaded. Any other refusal is thrown. */
export async function untilAnswered<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof RefusedError && error.isTransient)) {
        throw error;
      }
    }
    await pauseAfter(failures, signal);
  }
}
