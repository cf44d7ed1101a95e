import { randomUUID } from 'node:crypto';
import { RefusedError } from './refused-error.js';
import { pauseAfter } from './retries.js';
import type { Accepted, Command } from './types.js';

export interface EraseCommand {
  type: 'erase';
  player: string;
  group?: never;
  key?: string;
  source?: string;
}

export type AnyCommand = Command | EraseCommand;

export type Reply = Accepted | RefusedError;

/** One attempt at commands to one audience. It answers the first so many of them, in order. */
export type SendOnce = (commands: AnyCommand[]) => Promise<Reply[]>;

const mostInFlight = 256;
const mostWaiting = 5000;

interface Call {
  command: AnyCommand;
  started: number;
  /** Whether an attempt may have applied it. */
  isInDoubt: boolean;
  isOver: boolean;
  settle(reply: Accepted | Error): void;
}

/**
 * The sender's half of the guarantees. Each command gets an idempotency key and is retried with it. A lane is the commands to one
 * audience: those that are waiting leave together, and the next leave only when they are settled, so a retry overtakes none.
 */
export class Lanes {
  readonly #lanes = new Map<string, Call[]>();

  constructor(
    private readonly sendOnce: SendOnce,
    private readonly giveUpAfterMs: number,
  ) {}

  execute(command: AnyCommand, signal?: AbortSignal): Promise<Accepted> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = () => call.settle(signal?.reason instanceof Error ? signal.reason : new Error('The call was aborted.'));
      const call: Call = {
        // A copy, so that each attempt sends what was given, whatever the caller does with its objects meanwhile.
        command: JSON.parse(JSON.stringify({ ...command, key: command.key ?? randomUUID() })) as AnyCommand,
        started: performance.now(),
        isInDoubt: false,
        isOver: false,
        settle(reply) {
          call.isOver = true;
          signal?.removeEventListener('abort', abort);
          if (reply instanceof RefusedError) {
            // One refusal may stand for many commands, so each gets a copy with its own key.
            const { reason, message, status, outcome } = reply;
            reject(Object.assign(new RefusedError(reason, message, status, outcome), { key: call.command.key }));
          } else if (reply instanceof Error) {
            reject(reply);
          } else {
            resolve(reply);
          }
        },
      };
      signal?.addEventListener('abort', abort);
      this.#add(call);
    });
  }

  #add(call: Call): void {
    const { player, group } = call.command;
    const name = player === undefined || player === null ? `group:${group}` : `player:${player}`;
    const lane = this.#lanes.get(name);
    if (lane === undefined) {
      this.#lanes.set(name, [call]);

      // The caller's next statements may have more for this lane.
      queueMicrotask(() => void this.#drain(name));
    } else if (lane.length < mostWaiting) {
      lane.push(call);
    } else {
      call.settle(new RefusedError('overloaded', `${mostWaiting} commands to ${name} are already waiting.`));
    }
  }

  async #drain(name: string): Promise<void> {
    let failures = 0;
    for (let calls = this.#next(name); calls.length > 0; calls = this.#next(name)) {
      const replies = await this.sendOnce(calls.map((call) => call.command));
      if (this.#settle(calls, replies)) {
        failures = 0;
      } else {
        await pauseAfter(failures);
        failures++;
      }
    }
  }

  /** The calls at the head of a lane. If there are none, the lane is gone. */
  #next(name: string): Call[] {
    const lane = (this.#lanes.get(name) ?? []).filter((call) => !call.isOver);
    if (lane.length === 0) {
      this.#lanes.delete(name);
    } else {
      this.#lanes.set(name, lane);
    }
    return lane.slice(0, mostInFlight);
  }

  /** Answers each call that is settled. False means that the attempt failed, and is to be made again. */
  #settle(calls: Call[], replies: Reply[]): boolean {
    for (const [index, reply] of replies.entries()) {
      if (reply instanceof RefusedError && reply.isTransient) {
        return this.#settleAfter(reply, calls.slice(index));
      }
      calls[index]?.settle(reply);
    }
    return true;
  }

  #settleAfter(failure: RefusedError, unanswered: Call[]): boolean {
    // Overload is an answer, unless an earlier attempt has left the outcome open.
    const isAnswer = failure.reason === 'overloaded' && !unanswered.some((call) => call.isInDoubt);
    for (const call of unanswered) {
      if (isAnswer) {
        call.settle(failure);
      } else if (performance.now() - call.started >= this.giveUpAfterMs) {
        call.settle(new RefusedError('unavailable', failure.message, failure.status));
      } else {
        call.isInDoubt = true;
      }
    }
    return unanswered.every((call) => call.isOver);
  }
}
