import type { Outcome, RefusalReason } from './types.js';

/** A command or a read that was refused. With the reason `unavailable`, a command may have taken effect. */
export class RefusedError extends Error {
  override readonly name = 'RefusedError';

  /** For a command: its idempotency key. Send the command again with it, and it takes effect once. */
  key?: string;

  constructor(
    /** The kind of cause. */
    readonly reason: RefusalReason,
    detail: string,
    /** The HTTP status, if a server answered. */
    readonly status?: number,
    /** With the reason `questionChanged`: how the question that was asked before stands. */
    readonly outcome?: Outcome,
  ) {
    super(detail);
  }

  /** Whether the same command, with the same idempotency key, may succeed later. */
  get isTransient(): boolean {
    return this.reason === 'overloaded' || this.reason === 'unavailable';
  }
}
