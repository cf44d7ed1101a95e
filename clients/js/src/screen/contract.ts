// What the element asks of the viewer. The viewer comes from the server, so that it is always the server's own renderer, while
// the element may come from npm and be older or newer. So this contract may only grow.

/** A player's own choices. They change what this viewer draws, and no message. */
export interface ViewerSettings {
  language: string;
  textScale: number;
  guiScale: number;
  reducedMotion: boolean;
  noFlashing: boolean;
  disabledEffects: string[];
}

/** What the element knows of the device. Lengths are pixels of the canvas. */
export interface DisplaySettings {
  pixelRatio: number;
  zoom: number;
  isTouch: boolean;
  /** The insets at the left, the top, the right and the bottom. */
  safeArea: number[];
}

/** What another kind of viewer left out, for a recording of its screen. A limit of 0 is none. */
export interface ViewerLimits {
  hidesMessages: boolean;
  maxDurationTicks: number;
  maxMessages: number;
}

export type Button = 'confirm' | 'up' | 'down' | 'pageUp' | 'pageDown';

/** The left, the top, the width and the height, in pixels of the canvas. */
export type Box = [number, number, number, number];

/** A message that shows, for a screen reader. */
export interface DescribedMessage {
  id: string;
  /** It changes when the message is sent anew, and stays when only its arguments change. */
  key: string;
  speaker: string | null;
  /** All but its choices. */
  text: string;
  /** Whether it has a timer or a bar. */
  isLive: boolean;
  /** How full each bar is, from 0 to 100. */
  bars: number[];
  question?: DescribedQuestion;
}

/** What a message that waits offers. A control that is not in view has no box. */
export interface DescribedQuestion {
  /** Whether it is the one that takes the keys. */
  isActive: boolean;
  isAnswered: boolean;
  /** The index of the choice with the focus, or -1. */
  focus: number;
  box: Box;
  choices: { text: string; isDisabled: boolean; votes?: number; box?: Box }[];
  field?: { color: string; textSize: number; box?: Box };
}

/** Gives the point that an `attach` tag names, or nothing to hide its bubble. */
export type Locate = (name: string) => { x: number; y: number } | null | undefined;

/** What the renderer tells its host. A cue about a message comes with the message's id. */
export type Cue = 'connected' | 'interrupted' | 'warning' | 'text' | 'focus' | 'event' | 'sound' | 'click' | 'left';

export interface ViewerOptions {
  canvas: HTMLCanvasElement;
  /** Gives a viewer's token. For a viewer that only draws recordings, an API key will do. */
  getToken: () => Promise<string>;
  /** An event's cue also has the milliseconds since it was due. */
  onCue?: (cue: Cue, value: string, messageId: string, late?: number) => void;
  /** Given the messages that show, whenever they change. With this set, the text in a field is left for the page to draw. */
  onDescribe?: (messages: DescribedMessage[]) => void;
  /** Called when fonts or pictures have come, so that a still picture can be drawn again. */
  onAssets?: () => void;
  /** Whether the canvas can be read back between frames. */
  keepsPicture?: boolean;
}

export interface Viewer {
  configure(settings: ViewerSettings & Partial<DisplaySettings & ViewerLimits>): void;
  /** Shows the token's player. It ends when the viewer is closed, and fails when trying again cannot help. */
  connect(): Promise<void>;
  /** Draws the live screen, at the canvas's size. */
  draw(): void;
  /** Takes the packets of one or more screens, for `drawAt`. */
  load(packets: Uint8Array): void;
  /** Draws an instant of the loaded screens. False if something is still being downloaded for it. */
  drawAt(millisecondsSince1970: number): boolean;
  /** Whether the press did anything. */
  press(button: Button): boolean;
  /** Moves the pointer to a pixel of the canvas, and says whether something there takes a click. */
  point(x: number, y: number): boolean;
  /** Whether the click did anything. */
  click(x: number, y: number): boolean;
  /** Whether a message used the pointer; or for a move, whether something under it takes a click. */
  pointer(phase: 'move' | 'down' | 'up' | 'cancel', x: number, y: number): boolean;
  /** Scrolls the message under a pixel, and says whether there is one that scrolls. */
  scroll(x: number, y: number, pixels: number): boolean;
  /** Gives a described message the keys, and the focus to one of its choices unless that is -1. */
  visit(key: string, choice: number): void;
  /** Picks a choice, or with -1 answers a prompt or a field. False if the message is not ready for that yet. */
  choose(key: string, choice: number): boolean;
  /** Sets the text of a field, and gives what the field keeps of it. */
  type(key: string, text: string): string;
  /** The points are in pixels of the canvas. */
  setLocate(locate: Locate | null): void;
  /** False while it lacks its graphics context, or has waited a while for a font. */
  canDraw(): boolean;
  setReady(isReady: boolean): void;
  close(): void;
}

export interface ViewerModule {
  openViewer(options: ViewerOptions): Promise<Viewer>;
}

/** An error that trying again cannot mend. It is known by its name, since the two sides share no class. */
export function refused(cause: string): Error {
  return Object.assign(new Error(cause), { name: 'RefusedError' });
}

export function isRefusal(error: unknown): boolean {
  return error instanceof Error && error.name === 'RefusedError';
}
