import { randomUUID } from 'node:crypto';
import type { AnyCommand, Lanes } from './lanes.js';
import { type Audience, type Link, part, query, routeOf } from './link.js';
import { RefusedError } from './refused-error.js';
import { pollSeconds, untilAnswered } from './retries.js';
import type {
  Accepted, AnswerOptions, Args, ChannelStatus, Checkpoint, Message, Outcome, OutcomeOptions, Schemas, Screen, SendOptions,
  StepOptions, ViewerToken, WaitOptions,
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

type Send = (question: Schemas['MessageBody'], key: string) => Promise<Accepted>;

/** Sends a question until the server has it, and waits for the end of that very sending. */
async function ask(to: AudienceHandle, message: Message, send: Send, { key = randomUUID(), signal }: SendOptions): Promise<Outcome> {
  const question = { asking: randomUUID(), ...bodyOf(message) };
  const { id, ids, sending, sendings } = await untilAnswered(() => send(question, key), signal);
  return to.whenEnded(id ?? ids[0]?.[0] ?? '', { sending: sending ?? sendings[0]?.[0], signal });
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
    return ask(this, message, (question, key) => this.send(question, { ...options, key }), options);
  }

  /**
   * Asks, unless this question has been sent under this id before, and waits for its end. So a game server that has restarted can
   * run its conversation again from the top. A question that was closed or dropped is asked again. If the id is that of another
   * question, it is refused as `questionChanged`, with that one's `outcome`.
   */
  askOnce(id: string, message: Message, options: Omit<SendOptions, 'key'> = {}): Promise<Outcome> {
    return this.ask({ ...bodyOf(message), id, once: true }, options);
  }

  /** As `askOnce`, but if the id is that of another question, this one takes its place. */
  askAgain(id: string, message: Message, options: Omit<SendOptions, 'key'> = {}): Promise<Outcome> {
    return this.ask({ ...bodyOf(message), id, askAgain: true }, options);
  }

  /** Replaces a showing or waiting message's content in place, and starts its duration again. */
  update(id: string, message: Message, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { ...bodyOf(message), type: 'update', ...this.to, id }, options);
  }

  /** Changes some arguments of a message. It keeps its deadline and restarts nothing. */
  changeArgs(id: string, args: Args, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'changeArgs', ...this.to, id, args }, options);
  }

  /** Removes one message, which may show or wait. */
  close(id: string, options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'close', ...this.to, id }, options);
  }

  /** Removes every message and empties every channel. */
  closeAll(options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type: 'closeAll', ...this.to }, options);
  }

  /** Where the newest message with this id stands, after waiting up to `wait` seconds for it to end. */
  async outcome(id: string, { sending, wait, signal }: OutcomeOptions & { wait?: number } = {}): Promise<Outcome> {
    const route = `${routeOf(this.to)}/messages/${part(id)}/outcome${query({ wait, sending: sending ?? undefined })}`;
    return this.connection.link.json<Outcome>({ method: 'GET', route, wait, signal }, 'state');
  }

  /** Waits until the message with this id has ended, through restarts of the server. It keeps to the sending that it finds first. */
  async whenEnded(id: string, { sending, signal }: OutcomeOptions = {}): Promise<Outcome> {
    let outcome = await untilAnswered(() => this.outcome(id, { sending, wait: sending ? pollSeconds : 0, signal }), signal);
    const poll = { sending: outcome.sending, wait: pollSeconds, signal };
    while (outcome.state !== 'ended') {
      outcome = await untilAnswered(() => this.outcome(id, poll), signal);
    }
    return outcome;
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
  /** Answers a message on this player's screen, for a game that carries input itself. Give the `opening` that the player saw. */
  answer(id: string, choice?: string, options: AnswerOptions = {}): Promise<Accepted> {
    const { opening, text, group, channel } = options;
    return execute(this.connection, { type: 'answer', ...this.to, id, choice, opening, text, group, channel }, options);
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

  /** The player or group whose channel it is. */
  get audience(): AudienceHandle {
    return new AudienceHandle(this.connection, this.to);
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
      label: options.label,
      checkpoint: options.checkpoint,
      afterCheckpoint: options.afterCheckpoint,
    };
    return execute(this.connection, command, options);
  }

  /** Queues a message and waits until it is answered or ends in another way, through restarts of the server. */
  ask(message: Message, options: StepOptions = {}): Promise<Outcome> {
    return ask(this.audience, message, (question, key) => this.enqueue([[question]], { ...options, key }), options);
  }

  /** As its audience's `askOnce`, on this channel. */
  askOnce(id: string, message: Message, options: Omit<StepOptions, 'key'> = {}): Promise<Outcome> {
    return this.ask({ ...bodyOf(message), id, once: true }, options);
  }

  /** As its audience's `askAgain`, on this channel. */
  askAgain(id: string, message: Message, options: Omit<StepOptions, 'key'> = {}): Promise<Outcome> {
    return this.ask({ ...bodyOf(message), id, askAgain: true }, options);
  }

  /** The newest checkpoint and how its question stands, or null if there is none. */
  async checkpoint({ signal }: WaitOptions = {}): Promise<Checkpoint | null> {
    const route = `${routeOf(this.to)}/channels/${part(this.name)}/checkpoint`;
    try {
      return await this.connection.link.json<Checkpoint>({ method: 'GET', route, signal }, 'checkpoint');
    } catch (error) {
      if (error instanceof RefusedError && error.reason === 'notFound') {
        return null;
      }
      throw error;
    }
  }

  /** Deletes the checkpoint, if there is one. The steps stay. */
  deleteCheckpoint(options?: SendOptions): Promise<Accepted> {
    return this.#execute('deleteCheckpoint', options);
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

  #execute(type: 'pause' | 'resume' | 'clear' | 'stop' | 'deleteCheckpoint', options?: SendOptions): Promise<Accepted> {
    return execute(this.connection, { type, ...this.to, channel: this.name }, options);
  }
}
