/** Something in a message that has been reached, typed or clicked. */
export interface MessageDetail {
  /** The message's id. */
  id: string;
  value: string;
}

/** An `event` tag that the reveal has reached. */
export interface EventDetail extends MessageDetail {
  /** The milliseconds since it was due. After a reload, start a voice clip this far in. */
  late: number;
}

/** The events of <embers-screen>. They bubble. */
export interface EmbersEventMap {
  /** A connection has given the whole screen. */
  'embers-connected': CustomEvent<null>;
  /** A connection was lost or could not be made, for this cause. Another try follows. */
  'embers-interrupted': CustomEvent<string>;
  /** The element has given up, for this cause. */
  'embers-error': CustomEvent<string>;
  /** Something cannot be drawn as it was sent. */
  'embers-warning': CustomEvent<string>;
  /** A message has appeared or changed. The value is its plain text. */
  'embers-text': CustomEvent<MessageDetail>;
  /** The reveal has reached an `event` tag. The value is the tag's id. */
  'embers-event': CustomEvent<EventDetail>;
  /** A message has left the screen, or other text has taken its place. The value is empty. */
  'embers-left': CustomEvent<MessageDetail>;
  /** A typewriter has typed something. The value is its `sound`. */
  'embers-sound': CustomEvent<MessageDetail>;
  /** Text with a `click` tag was clicked. The value is the tag's action, a space, and its value. */
  'embers-click': CustomEvent<MessageDetail>;
}
