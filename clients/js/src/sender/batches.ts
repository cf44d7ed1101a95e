import { erase } from './erase.js';
import type { AnyCommand, Reply } from './lanes.js';
import type { Link } from './link.js';
import { RefusedError } from './refused-error.js';
import type { Schemas } from './types.js';

const jsonLines = 'application/jsonl';
const notTried = 425;
const mostCommands = 1000;
const mostRequests = 16;
const usualLength = 64 * 1024;

/** One attempt at commands to one audience. */
interface Attempt {
  commands: [AnyCommand, ...AnyCommand[]];
  replies: Reply[];
  /** How many of the commands are in the request. */
  sent: number;
  isOver: boolean;
  resolve(replies: Reply[]): void;
}

interface Batch {
  /** The JSON of each command. */
  texts: string[];
  /** The attempt that each command is part of. */
  owners: Attempt[];
}

function finish(attempt: Attempt, last?: Reply): void {
  if (!attempt.isOver) {
    attempt.isOver = true;
    attempt.resolve(last === undefined ? attempt.replies : [...attempt.replies, last]);
  }
}

/** Takes one result. An audience's results come in order, and its attempt ends with the last that was tried. */
function settle(attempt: Attempt, result: Schemas['BatchResult']): void {
  const { status, id, ids, sending, sendings, warnings, reason, detail, outcome } = result;
  if (attempt.isOver || status === notTried) {
    finish(attempt);
    return;
  }
  attempt.replies.push(
    status < 300
      ? { id: id ?? null, ids: ids ?? [], sending: sending ?? null, sendings: sendings ?? [], warnings: warnings ?? [] }
      : new RefusedError(reason ?? 'invalid', detail ?? '', status, outcome ?? undefined),
  );
  if (attempt.replies.length === attempt.sent) {
    finish(attempt);
  }
}

async function* linesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + decoder.decode(chunk.value, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

/** Gathers the commands of one turn of the event loop, to whichever audiences, into requests to `/v1/commands`. */
export class Batches {
  #waiting: Attempt[] = [];
  #isDue = false;
  #requests = 0;
  #mostLength = usualLength;

  constructor(private readonly link: Link) {}

  async sendOnce(commands: AnyCommand[]): Promise<Reply[]> {
    const [first, ...others] = commands;
    if (first === undefined) {
      return [];
    }
    if (first.type === 'erase') {
      return [await erase(this.link, first)];
    }
    return new Promise((resolve) => {
      this.#waiting.push({ commands: [first, ...others], replies: [], sent: 0, isOver: false, resolve });
      this.#flushSoon();
    });
  }

  #flushSoon(): void {
    if (this.#isDue || this.#waiting.length === 0) {
      return;
    }
    this.#isDue = true;
    setImmediate(() => {
      this.#isDue = false;
      while (this.#waiting.length > 0 && this.#requests < mostRequests) {
        void this.#send(this.#gather());
      }
    });
  }

  /** Takes attempts for as long as they fit. The first command always fits. */
  #gather(): Batch {
    const batch: Batch = { texts: [], owners: [] };
    let length = 0;
    const hasRoom = () => length <= this.#mostLength && batch.texts.length < mostCommands;
    for (const attempt of this.#waiting) {
      if (!hasRoom()) {
        break;
      }
      for (const command of attempt.commands) {
        if (command.type === 'erase' || !hasRoom()) {
          break;
        }
        const text = JSON.stringify(command);
        length += text.length;
        batch.texts.push(text);
        batch.owners.push(attempt);
        attempt.sent++;
      }
    }
    this.#waiting = this.#waiting.filter((attempt) => attempt.sent === 0);
    return batch;
  }

  async #send(batch: Batch): Promise<void> {
    this.#requests++;
    const body = `{"commands":[${batch.texts.join(',')}]}`;
    try {
      const request = { method: 'POST', route: 'commands', body, headers: { accept: jsonLines } };
      await this.link.exchange(request, (response) => this.#read(batch, response));
    } catch (error) {
      this.#fail(batch, body.length, error as RefusedError);
    }
    this.#requests--;
    this.#flushSoon();
  }

  async #read(batch: Batch, response: Response): Promise<void> {
    if (response.body === null || !response.headers.get('content-type')?.startsWith(jsonLines)) {
      await response.body?.cancel();
      throw this.link.notEmbers();
    }
    for await (const line of linesOf(response.body)) {
      const result = this.link.decode<Schemas['BatchResult']>(line, 'status');
      const attempt = batch.owners[result.index];
      if (attempt !== undefined) {
        settle(attempt, result);
      }
    }
    if (!batch.owners.every((attempt) => attempt.isOver)) {
      throw new Error('the answer was cut off');
    }

    // A request that was too large may have been one of a kind.
    this.#mostLength = Math.min(usualLength, this.#mostLength + 64);
  }

  #fail(batch: Batch, length: number, refusal: RefusedError): void {
    const attempts = new Set(batch.owners);
    if (refusal.status === 413 && batch.texts.length > 1) {
      // With no replies, each lane sends its commands again.
      this.#mostLength = Math.floor(Math.min(this.#mostLength, length) / 2);
      attempts.forEach((attempt) => finish(attempt));
    } else {
      attempts.forEach((attempt) => finish(attempt, refusal));
    }
  }
}
