import { Batches } from './batches.js';
import { readFeed, subscribe } from './feed.js';
import { AudienceHandle, type Connection, PlayerHandle } from './handles.js';
import { Lanes } from './lanes.js';
import { Link } from './link.js';
import { RefusedError } from './refused-error.js';
import type { Accepted, Command, FeedEvent, FeedPage, FeedQuery, WaitOptions } from './types.js';

export interface EmbersOptions {
  /** How long a command is retried while the server is unavailable. The default is 30 seconds. */
  giveUpAfterMs?: number;
}

/** The engine of an `embers serve`, across HTTP. Keep one for the life of the program. A refusal is a `RefusedError`. */
export class Embers {
  readonly #connection: Connection;

  /**
   * @param server The server's URL, such as `http://127.0.0.1:5080`.
   * @param apiKey An API key of the server. It belongs on your game server, and never in a page.
   */
  constructor(server: string | URL, apiKey: string, { giveUpAfterMs = 30_000 }: EmbersOptions = {}) {
    const link = new Link(server, apiKey);
    const batches = new Batches(link);
    this.#connection = { link, lanes: new Lanes((commands) => batches.sendOnce(commands), giveUpAfterMs) };
  }

  /** The group `all`, which every player is in. */
  get everyone(): AudienceHandle {
    return this.group('all');
  }

  /** One player. */
  player(id: string): PlayerHandle {
    return new PlayerHandle(this.#connection, { player: id });
  }

  /** A party, a world or a raid. Sending to it is one write, whatever its size. */
  group(name: string): AudienceHandle {
    return new AudienceHandle(this.#connection, { group: name });
  }

  /** Carries out any command. It gets an idempotency key if it has none, and is retried while the server is unavailable. */
  execute(command: Command, { signal }: WaitOptions = {}): Promise<Accepted> {
    if (command.players !== undefined) {
      return Promise.reject(new RefusedError('invalid', 'Send to each player by a call of its own. They travel in one request.'));
    }
    return this.#connection.lanes.execute(command, signal);
  }

  /** One page of the feed. */
  readFeed(query: FeedQuery = {}): Promise<FeedPage> {
    return readFeed(this.#connection.link, query);
  }

  /** Each event of the feed after a cursor, once, and then each new one. It carries on through restarts of the server. */
  subscribe(query: FeedQuery = {}): AsyncIterable<FeedEvent> {
    return subscribe(this.#connection.link, query);
  }
}
