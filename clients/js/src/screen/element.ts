import { isRefusal, refused, type Button, type Cue, type Viewer } from './contract.js';
import type { EmbersEventMap } from './events.js';
import { listenToKeyboard, listenToPointer } from './keyboard-and-pointer.js';
import { LiveRegion } from './live-region.js';
import { loadViewer } from './load-viewer.js';
import { Pads } from './pads.js';
import { readSettings, settingAttributes } from './settings.js';
import { fetchToken } from './tokens.js';

export type ScreenState = 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'failed';

const longestSide = 8192;
const longestPause = 5000;

const css = `
  :host { position: absolute; inset: 0; display: block; pointer-events: none; }
  :host([hidden]) { display: none; }
  canvas { position: absolute; width: 100%; height: 100%; }
  canvas.takes-click { pointer-events: auto; cursor: pointer; }
  [role=log] { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }`;

// A server that renders pages imports this too, and has no elements.
const Base = (globalThis.HTMLElement as typeof HTMLElement | undefined) ?? (Object as unknown as typeof HTMLElement);

/** <embers-screen>: one player's screen, over whatever is under it. */
export class EmbersScreen extends Base {
  static readonly observedAttributes = ['server', 'token', 'token-url', 'not-ready', ...settingAttributes];

  /** The server of an element with no `server` attribute. /embers.js sets it to the one that it came from. */
  static defaultServer: string | undefined;

  readonly #root = this.attachShadow({ mode: 'open' });
  readonly #liveRegion = new LiveRegion();
  readonly #lessMotion = matchMedia('(prefers-reduced-motion: reduce)');
  #getToken: (() => string | Promise<string>) | null = null;
  #run: AbortController | null = null;
  #viewer: Viewer | null = null;
  #state: ScreenState = 'idle';

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    this.#root.adoptedStyleSheets = [sheet];

    // A page may have set these before this script had loaded, and they would hide the accessors.
    for (const name of ['getToken', 'ready']) {
      const early = Object.getOwnPropertyDescriptor(this, name);
      if (early) {
        Reflect.deleteProperty(this, name);
        Reflect.set(this, name, early.value);
      }
    }
  }

  /** It is also the attribute `state`, for style sheets. */
  get state(): ScreenState {
    return this.#state;
  }

  /** Gives a viewer's token. It is called before each connection and before each token ends. Setting it connects anew. */
  get getToken(): (() => string | Promise<string>) | null {
    return this.#getToken;
  }

  set getToken(value: (() => string | Promise<string>) | null) {
    this.#getToken = value;
    this.#restart();
  }

  /** While it is false, as on a loading screen, steps that play only while watched stand still. */
  get ready(): boolean {
    return !this.hasAttribute('not-ready');
  }

  set ready(value: boolean) {
    this.toggleAttribute('not-ready', !value);
  }

  /** Passes in a press from the game's own controls, and says whether a message used it. */
  press(button: Button): boolean {
    return this.#viewer?.press(button) ?? false;
  }

  connectedCallback(): void {
    this.#restart();
  }

  disconnectedCallback(): void {
    this.#restart();
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) {
      return;
    }

    if (name === 'not-ready') {
      this.#tellReady();
    } else if (settingAttributes.includes(name)) {
      this.#configure();
    } else {
      this.#restart();
    }
  }

  // The start is put off, so that several changes in a row make one connection.
  #restart(): void {
    const run = new AbortController();
    this.#run?.abort();
    this.#run = run;
    queueMicrotask(() => {
      if (!run.signal.aborted) {
        void this.#show(run.signal).catch((error: Error) => this.#fail(error, run));
      }
    });
  }

  async #show(signal: AbortSignal): Promise<void> {
    const hasSource = this.#getToken ?? (this.getAttribute('token') || this.getAttribute('token-url'));
    if (!this.isConnected || !hasSource) {
      this.#setState('idle');
      return;
    }

    this.#setState('connecting');
    const canvas = document.createElement('canvas');
    canvas.setAttribute('aria-hidden', 'true');
    const viewer = await this.#open(canvas, signal);
    if (!viewer || signal.aborted) {
      viewer?.close();
      return;
    }

    this.#viewer = viewer;
    this.#root.replaceChildren(canvas, this.#liveRegion.element);
    signal.addEventListener('abort', () => {
      this.#viewer = null;
      this.#root.replaceChildren();
      viewer.close();
    });
    this.#lessMotion.addEventListener('change', () => this.#configure(), { signal });
    document.addEventListener('visibilitychange', () => this.#tellReady(), { signal });
    listenToKeyboard(viewer, () => this.#takes('keyboard'), signal);
    listenToPointer(viewer, canvas, () => this.#takes('pointer'), signal);
    this.#configure();
    this.#tellReady();
    await Promise.race([viewer.connect(), this.#drawFrames(viewer, canvas, signal)]);
  }

  async #open(canvas: HTMLCanvasElement, signal: AbortSignal): Promise<Viewer | null> {
    const server = this.#server();
    for (let pause = 250; !signal.aborted; pause = Math.min(2 * pause, longestPause)) {
      try {
        return await loadViewer(server, { canvas, getToken: () => this.#token(), onCue: (...cue) => this.#hear(...cue) });
      } catch (error) {
        if (isRefusal(error) || signal.aborted) {
          throw error;
        }

        this.#hear('interrupted', (error as Error).message, '');
        await new Promise(resolve => setTimeout(resolve, pause * (0.5 + Math.random() / 2)));
      }
    }
    return null;
  }

  async #drawFrames(viewer: Viewer, canvas: HTMLCanvasElement, signal: AbortSignal): Promise<void> {
    const pads = new Pads();
    let size = { width: 0, height: 0 };
    const observer = new ResizeObserver(([entry]) => {
      size = entry!.contentRect;
    });
    observer.observe(this);
    signal.addEventListener('abort', () => observer.disconnect());
    while (!signal.aborted) {
      const scale = Math.min(devicePixelRatio, longestSide / Math.max(size.width, size.height));
      const width = Math.round(size.width * scale);
      const height = Math.round(size.height * scale);
      if (canvas.width !== width || canvas.height !== height) {
        Object.assign(canvas, { width, height });
      }
      if (this.#takes('pad')) {
        pads.poll().forEach(button => viewer.press(button));
      }
      if (width > 0 && height > 0) {
        viewer.draw();
      }
      await new Promise(requestAnimationFrame);
    }
  }

  #server(): URL {
    const given = this.getAttribute('server') ?? EmbersScreen.defaultServer;
    if (given === undefined || !URL.canParse(given, document.baseURI)) {
      throw refused('The attribute server must be the URL of the Embers server.');
    }

    const url = new URL(given, document.baseURI);
    url.pathname = url.pathname.replace(/\/?$/, '/');
    return url;
  }

  async #token(): Promise<string> {
    const url = this.getAttribute('token-url');
    if (this.#getToken) {
      return this.#getToken();
    }
    return url ? fetchToken(url) : (this.getAttribute('token') ?? '');
  }

  #takes(device: 'keyboard' | 'pointer' | 'pad'): boolean {
    return this.getAttribute('input')?.includes(device) ?? true;
  }

  #configure(): void {
    this.#viewer?.configure(readSettings(this, this.#lessMotion.matches, warning => this.#hear('warning', warning, '')));
  }

  #tellReady(): void {
    this.#viewer?.setReady(this.ready && !document.hidden);
  }

  #hear(cue: Cue, value: string, id: string): void {
    switch (cue) {
      case 'connected':
        this.#setState('connected');
        this.#emit('embers-connected', null);
        break;
      case 'interrupted':
        this.#setState('reconnecting');
        this.#emit('embers-interrupted', value);
        break;
      case 'warning':
        console.warn('Embers:', value);
        this.#emit('embers-warning', value);
        break;
      case 'focus':
        this.#liveRegion.say(value);
        break;
      case 'text':
        this.#liveRegion.say(value);
        this.#emit('embers-text', { id, value });
        break;
      default:
        this.#emit(`embers-${cue}`, { id, value });
    }
  }

  #fail(error: Error, run: AbortController): void {
    if (!run.signal.aborted) {
      run.abort();
      console.error('Embers:', error.message);
      this.#setState('failed');
      this.#emit('embers-error', error.message);
    }
  }

  #setState(state: ScreenState): void {
    this.#state = state;
    this.setAttribute('state', state);
  }

  #emit<Type extends keyof EmbersEventMap>(type: Type, detail: EmbersEventMap[Type]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}

/** Makes <embers-screen> known to the page, unless another copy of this script has. */
export function defineEmbersScreen(): void {
  if (typeof customElements !== 'undefined' && !customElements.get('embers-screen')) {
    customElements.define('embers-screen', EmbersScreen);
  }
}
