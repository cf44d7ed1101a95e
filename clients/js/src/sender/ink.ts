import type { ChannelHandle } from './handles.js';
import { type InkLine, InkReader, type InkStory, type Place } from './ink-reader.js';
import { RefusedError } from './refused-error.js';
import { pauseAfter, untilAnswered } from './retries.js';
import type { Message, Outcome, StepOptions } from './types.js';

export type { InkLine };

export interface InkOptions extends Pick<StepOptions, 'whileWatched' | 'label' | 'source' | 'signal'> {
  /** Makes the message for a line. The id of each choice must be its index. The default is plain text and choices. */
  message?: (line: InkLine) => Message;
}

/** The story's words go in as arguments, so that they are never taken for markup. */
function plainMessage({ text, choices, input }: InkLine): Message {
  const answers = choices.map((_, index) => `<br><choice id=${index}>{choice${index}}</choice>`).join('');
  const labels = choices.map((label, index): [string, string] => [`choice${index}`, label]);
  const ending = (input ? '<br><input/>' : '') + answers || '<prompt/>';
  return { markup: `{line}${ending}`, args: { line: text, ...Object.fromEntries(labels) } };
}

/** Whether the player is past a line: it was answered, or ran out with nothing to choose. */
function isPassed({ line }: Place, { outcome, choice }: Outcome): boolean {
  return line.choices.length > 0 ? choice !== null : outcome === 'answered' || outcome === 'expired';
}

function choiceIn({ line }: Place, { choice }: Outcome): number | undefined {
  if (line.choices.length > 0 && line.choices[Number(choice)] === undefined) {
    throw new RangeError(`The player chose '${choice}', and the id of an ink choice must be its index.`);
  }
  return line.choices.length > 0 ? Number(choice) : undefined;
}

/**
 * Plays an ink story on a channel, from where its checkpoint says that the player is. Each line is queued in one write with its
 * checkpoint, so a crash of the game or of Embers neither loses nor repeats one. Pass a story that is at its start.
 *
 * It gives true at the story's end, and false if a line is closed while it waits; the next call shows that line again. The
 * checkpoint stays until you delete it, so a finished story is not played twice.
 */
export async function playInk(channel: ChannelHandle, story: InkStory, options: InkOptions = {}): Promise<boolean> {
  const { message = plainMessage, ...stepOptions } = options;
  const { signal } = options;
  const reader = new InkReader(story);
  let hasSent = false;
  for (;;) {
    const saved = await untilAnswered(() => channel.checkpoint({ signal }), signal);
    let next: Place | null;
    if (saved === null) {
      next = reader.first();
    } else {
      const place = JSON.parse(saved.checkpoint) as Place;
      const outcome = await channel.audience.whenEnded(saved.id, { sending: saved.outcome.sending, signal });
      if (!isPassed(place, outcome) && (hasSent || saved.outcome.state !== 'ended')) {
        return false;
      }
      next = isPassed(place, outcome) ? reader.after(place, choiceIn(place, outcome), outcome.text) : place;
    }
    if (next === null) {
      return true;
    }

    const checkpoint = JSON.stringify(next);
    const afterCheckpoint = saved?.outcome.sending ?? 'none';
    hasSent = await tryEnqueue(channel, message(next.line), { ...stepOptions, checkpoint, afterCheckpoint });
  }
}

/** False if the line may not be stored, or another process has moved the story on. The checkpoint then says which. */
async function tryEnqueue(channel: ChannelHandle, message: Message, options: StepOptions): Promise<boolean> {
  try {
    await channel.enqueue([[message]], options);
    return true;
  } catch (error) {
    if (error instanceof RefusedError && (error.isTransient || error.reason === 'conflict')) {
      await pauseAfter(3, options.signal);
      return false;
    }
    throw error;
  }
}
