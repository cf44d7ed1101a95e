// What the element asks of the viewer. The viewer comes from the server, so that it is always the server's own renderer, while
// the element may come from npm and be older or newer. So this contract may only grow.

/** A player's own choices. They change what this viewer draws, and nothing in the event log. */
export interface ViewerSettings {
  language: string;
  textScale: number;
  guiScale: number;
  reducedMotion: boolean;
  noFlashing: boolean;
  disabledEffects: string[];
}

export type Button = 'confirm' | 'up' | 'down';

/** What the renderer tells its host. A cue about a message comes with the message's id. */
export type Cue = 'connected' | 'interrupted' | 'warning' | 'text' | 'focus' | 'event' | 'sound' | 'click';

export interface ViewerOptions {
  canvas: HTMLCanvasElement;
  /** Gives a viewer's token. For a viewer that only draws recordings, an API key will do. */
  getToken: () => Promise<string>;
  onCue?: (cue: Cue, value: string, messageId: string) => void;
  /** Called when fonts or pictures have come, so that a still picture can be drawn again. */
  onAssets?: () => void;
  /** Whether the canvas can be read back between frames. */
  keepsPicture?: boolean;
}

export interface Viewer {
  configure(settings: ViewerSettings): void;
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
