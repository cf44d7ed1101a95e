import type { components } from './openapi.js';

/** Every schema of the server's OpenAPI document. */
export type Schemas = components['schemas'];

/** A message, or its markup alone. */
export type Message = Schemas['MessageBody'] | string;

/** What replaces each `{name}` in markup. A value is never parsed. */
export type Args = Record<string, string | number | boolean | Translation>;

/** An argument that each viewer reads in its own language. */
export interface Translation {
  translate: string;
  with?: Args[string][];
  args?: Args;
  fallback?: string;
}

/** A command to one player or one group. */
export type Command = Schemas[CommandName] & { players?: never };

type CommandName = Exclude<Extract<keyof Schemas, `${string}Command`>, 'Command'>;

export type Warning = Schemas['WarningBody'];
export type RefusalReason = NonNullable<Schemas['RefusalReason']>;
export type Outcome = Schemas['OutcomeBody'];
export type LabelCounts = Schemas['LabelCounts'];
export type ChannelStatus = Required<Schemas['ChannelStatus']>;
export type Checkpoint = Schemas['CheckpointBody'];
export type FeedEvent = Required<Schemas['FeedEvent']>;
export type FeedEventType = Schemas['FeedEventType'];
export type Screen = Schemas['ScreenBody'];
export type ViewerToken = Schemas['TokenReply'];

/** Events of the feed, oldest first, and the cursor to read on from. */
export interface FeedPage {
  events: FeedEvent[];
  next: string;
}

/** A command that has taken effect and is on disk. */
export interface Accepted {
  /** The id of the message that was opened, updated or closed. */
  id: string | null;
  /** The ids of the messages that were queued, step by step. */
  ids: string[][];
  /** For a message that was opened: what tells it from every other with its id. */
  sending: string | null;
  /** The same for each of `ids`. */
  sendings: (string | null)[][];
  /** What could not be used as it was written. */
  warnings: Warning[];
}

export interface WaitOptions {
  /** Stops the wait. A command that has left may still take effect. */
  signal?: AbortSignal;
}

export interface SendOptions extends WaitOptions {
  /** An idempotency key: a repeat with it changes nothing and gets the first reply. With none, one is made. */
  key?: string;
  /** Who is sending, for the event log. */
  source?: string;
}

export interface OutcomeOptions extends WaitOptions {
  /** Asks about this sending of the id, and not the newest. */
  sending?: string | null;
}

export interface AnswerOptions extends SendOptions, Pick<Schemas['AnswerBody'], 'opening' | 'text' | 'group' | 'channel'> {}

/** When and how queued steps play. */
export interface StepOptions
  extends SendOptions, Pick<Schemas['StepsBody'], 'mode' | 'whileWatched' | 'label' | 'checkpoint' | 'afterCheckpoint'> {
  /** The steps start no earlier than this. */
  notBefore?: Date | string;
  /** The steps are dropped if they have not started by this. */
  notAfter?: Date | string;
}

/** Which events of the feed to read. */
export interface FeedQuery extends WaitOptions {
  /** The cursor of the last event that you handled, or `'now'`. With none it starts at the oldest event. */
  after?: string;
  /** The most events in a page, up to 1,000. */
  limit?: number;
  /** For one page: how many seconds to wait for an event if there is none. */
  wait?: number;
  type?: FeedEventType[];
  player?: string;
  group?: string;
}
