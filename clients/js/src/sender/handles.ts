import { randomUUID } from 'node:crypto';
import type { AnyCommand, Lanes } from './lanes.js';
import { type Audience, type Link, part, query, routeOf } from './link.js';
import { RefusedError } from './refused-error.js';
import { pollSeconds, untilAnswered } from './retries.js';
import type {
  Accepted, Args, ChannelStatus, Message, Outcome, Schemas, Screen, SendOptions, StepOptions, ViewerToken, WaitOptions,
} from './types.js';

/** What the handles of one client share. */
export interface Connection {
  link: Link;
  lanes: Lanes;
}

function bodyOf(message: Message): Schemas['MessageBody'] {
  return typeof message === 'string' ? { markup: message } : message;
}

function instantOf(time: Date | string | undefined): string | undefined {
  return time instanceof Date ? time.toISOString() : time;
}

function execute(connection: Connection, command: AnyCommand, { key, source, signal }: SendOptions = {}): Promise<Accepted> {
  return connection.lanes.execute({ ...command, key, source }, signal);
}

/** Sends a question until the server has it, under one idempotency key, and waits for its end. */
async function ask(to: AudienceHandle, send: (key: string) => Promise<Accepted>, options: SendOptions): Promise<Outcome> {
  const key = options.key ?? randomUUID();
  const { id, ids } = await untilAnswered(() => send(key), options.signal);
  return to.whenEnded(id ?? ids[0]?.[0] ?? '', options);
}

/** Waits for the message with this id, and asks it first if the event log has none. */
async function askOnce(to: AudienceHandle, id: string, ask: (key: string) => Promise<Outcome>, options: WaitOptions) {
  try {
    return await to.whenEnded(id, options);
  } catch (error) {
    if (error instanceof RefusedError && error.reason === 'notFound') {
      // The key settles a race with an earlier asking that is still on its way.
      return ask(`once:${id}`);
    }
    throw error;
  }
}

/** Sends to one player or group. Commands take effect in the order of the calls, whether or not each is awaited. */
export class AudienceHandle<To extends Audience = Audience> {
  constructor(
    protected readonly connection: Connection,
    protected readonly to: To,
  ) {}

  /** A named queue of steps. Channels never wait for each other or for direct messages. */
  channel(name: string): ChannelHandle {
    return new ChannelHandle(this.connection, this.to, name);
  }

  /** Shows a message until its duration ends or, with none, until it is closed. One showing under its id is replaced. */
  send(message: Message, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { ...bodyOf(message), type: 'send', ...this.to }, options);
  }

  /** Shows a message and waits until it is answered or ends in another way, through restarts of the server. */
  ask(message: Message, options: SendOptions = {}): Promise<Outcome> {
    return ask(this, (key) => this.send(message, { ...options, key }), options);
  }

  /**
   * Asks, unless a message with this id has been sent before, and waits for its end. So a game server that has restarted can run
   * its conversation again from the top: what was answered returns at once, and the player is asked nothing twice.
   */
  askOnce(id: string, message: Message, options: Omit<SendOptions, 'key'> = {}): Promise<Outcome> {
    return askOnce(this, id, (key) => this.ask({ ...bodyOf(message), id }, { ...options, key }), options);
  }

  /** Replaces a showing message's content in place, and starts its duration again. */
  update(id: string, message: Message, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { ...bodyOf(message), type: 'update', ...this.to, id }, options);
  }

  /** Changes some arguments of a showing message. It keeps its deadline and restarts nothing. */
  changeArgs(id: string, args: Args, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'changeArgs', ...this.to, id, args }, options);
  }

  /** Removes one showing message. */
  close(id: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'close', ...this.to, id }, options);
  }

  /** Removes every message and empties every channel. */
  closeAll(options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'closeAll', ...this.to }, options);
  }

  /** Where the newest message with this id stands, after waiting up to `wait` seconds for it to end. */
  async outcome(id: string, { wait, signal }: WaitOptions & { wait?: number } = {}): Promise<Outcome> {
    const route = `${routeOf(this.to)}/messages/${part(id)}/outcome${query({ wait })}`;
    return this.connection.link.json<Outcome>({ method: 'GET', route, wait, signal }, 'state');
  }

  /** Waits until the message with this id has ended, through restarts of the server. It may have ended before. */
  async whenEnded(id: string, { signal }: WaitOptions = {}): Promise<Outcome> {
    for (;;) {
      const outcome = await untilAnswered(() => this.outcome(id, { wait: pollSeconds, signal }), signal);
      if (outcome.state === 'ended') {
        return outcome;
      }
    }
  }

  /** The channels that are not idle, with what shows and what waits. */
  async channels({ signal }: WaitOptions = {}): Promise<ChannelStatus[]> {
    const request = { method: 'GET', route: `${routeOf(this.to)}/channels`, signal };
    const list = await this.connection.link.json<{ channels: ChannelStatus[] }>(request, 'channels');
    return list.channels;
  }
}

/** Sends to one player, answers for them, and reads their screen. */
export class PlayerHandle extends AudienceHandle<{ player: string }> {
  /** Answers a message on this player's screen, for a game that carries input itself. */
  answer(id: string, choice?: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'answer', ...this.to, id, choice }, options);
  }

  /** Shows the rest of a message's text at once, for this player alone. */
  completeReveal(id: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'reveal', ...this.to, id }, options);
  }

  /** Adds the player to a group. They land in the middle of whatever it is showing. */
  join(group: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'join', ...this.to, group }, options);
  }

  /** Takes the player out of a group. */
  leave(group: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'leave', ...this.to, group }, options);
  }

  /** Deletes all that the event log holds of the player, for good. It needs an admin key. */
  erase(options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'erase', ...this.to }, options);
  }

  /** What the player sees now or, at another instant, saw or will see. It needs a read key or an admin key. */
  async screen({ at, signal }: WaitOptions & { at?: Date | string } = {}): Promise<Screen> {
    const route = `${routeOf(this.to)}/screen${query({ at: instantOf(at) })}`;
    return this.connection.link.json<Screen>({ method: 'GET', route, signal }, 'messages');
  }

  /** Makes a token for this player's client to watch their screen with. */
  async createToken({ seconds, signal }: WaitOptions & { seconds?: number } = {}): Promise<ViewerToken> {
    const route = `${routeOf(this.to)}/tokens${query({ seconds })}`;
    return this.connection.link.json<ViewerToken>({ method: 'POST', route, signal }, 'token');
  }
}

/** Sends to one channel of a player or group. */
export class ChannelHandle {
  constructor(
    private readonly connection: Connection,
    private readonly to: Audience,
    private readonly name: string,
  ) {
    // With no name, clearing this channel would clear them all.
    part(name);
  }

  /** Queues steps. A step is the messages that show together. */
  enqueue(steps: Message[][], options: StepOptions = {}): Promise<Accepted> {
    const command: AnyCommand = {
      type: 'queue',
      ...this.to,
      channel: this.name,
      steps: steps.map((step) => step.map(bodyOf)),
      mode: options.mode,
      whileWatched: options.whileWatched,
      notBefore: instantOf(options.notBefore),
      notAfter: instantOf(options.notAfter),
    };
    return execute(this.connection, command, options);
  }

  /** Queues a message and waits until it is answered or ends in another way, through restarts of the server. */
  ask(message: Message, options: StepOptions = {}): Promise<Outcome> {
    return ask(new AudienceHandle(this.connection, this.to), (key) => this.enqueue([[message]], { ...options, key }), options);
  }

  /** As `ask`, but it asks nothing if a message with this id has been sent before. */
  askOnce(id: string, message: Message, options: Omit<StepOptions, 'key'> = {}): Promise<Outcome> {
    const audience = new AudienceHandle(this.connection, this.to);
    return askOnce(audience, id, (key) => this.ask({ ...bodyOf(message), id }, { ...options, key }), options);
  }

  /** Hides the current step and stops its clock. */
  pause(options?: SendOptions): Promise<Accepted> {
    return this.#execute('pause', options);
  }

  /** Shows a paused step again, with its remaining time and its place in the reveal. */
  resume(options?: SendOptions): Promise<Accepted> {
    return this.#execute('resume', options);
  }

  /** Drops the waiting steps. The current step plays out. */
  clear(options?: SendOptions): Promise<Accepted> {
    return this.#execute('clear', options);
  }

  /** Drops the waiting steps and closes the current step. */
  stop(options?: SendOptions): Promise<Accepted> {
    return this.#execute('stop', options);
  }

  /** The channel's state, what shows and what waits. */
  async status({ signal }: WaitOptions = {}): Promise<ChannelStatus> {
    const route = `${routeOf(this.to)}/channels/${part(this.name)}`;
    return this.connection.link.json<ChannelStatus>({ method: 'GET', route, signal }, 'state');
  }

  #execute(type: 'pause' | 'resume' | 'clear' | 'stop', options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type, ...this.to, channel: this.name }, options);
  }
}
