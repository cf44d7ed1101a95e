import { Batches } from './batches.js';
import { readFeed, subscribe } from './feed.js';
import { AudienceHandle, type Connection, PlayerHandle } from './handles.js';
import { Lanes } from './lanes.js';
import { Link, part } from './link.js';
import { RefusedError } from './refused-error.js';
import type { Accepted, Command, FeedEvent, FeedPage, FeedQuery, LabelCounts, Schemas, WaitOptions } from './types.js';

export interface EmbersOptions {
  /** How long a command is retried while the server is unavailable. The default is 30 seconds. */
  giveUpAfterMs?: number;
}

// How many seconds the server may take over a label that very many messages have.
const labelSeconds = 300;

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

  /** How the messages with a label stand, over all players and groups. */
  async countLabel(label: string, { signal }: WaitOptions = {}): Promise<LabelCounts> {
    const request = { method: 'GET', route: `labels/${part(label)}`, wait: labelSeconds, signal };
    return this.#connection.link.json<LabelCounts>(request, 'total');
  }

  /** Closes every message with a label that waits or shows, and gives how many there were. Once begun, it outlives a crash. */
  async takeBackLabel(label: string, { signal }: WaitOptions = {}): Promise<number> {
    const request = { method: 'DELETE', route: `labels/${part(label)}`, wait: labelSeconds, signal };
    const { takenBack } = await this.#connection.link.json<Schemas['TakeBackBody']>(request, 'takenBack');
    return takenBack;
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
