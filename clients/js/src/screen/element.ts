import { isRefusal, refused, type Button, type Cue, type Locate, type Viewer, type ViewerOptions } from './contract.js';
import { create } from './dom.js';
import type { EmbersEventMap } from './events.js';
import { LiveScreen } from './live-screen.js';
import { loadViewer } from './load-viewer.js';
import { readSettings, settingAttributes } from './settings.js';
import { fetchToken } from './tokens.js';

export type ScreenState = 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'failed';

const longestPause = 5000;

const css = `
  :host { position: absolute; inset: 0; display: block; pointer-events: none; }
  :host([hidden]) { display: none; }
  canvas { position: absolute; width: 100%; height: 100%; }
  canvas.takes-click { pointer-events: auto; cursor: pointer; }
  .controls, [role=dialog] { position: absolute; inset: 0; overflow: clip; outline: none; }
  .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
  button, input { position: absolute; box-sizing: border-box; margin: 0; padding: 0; border: 0; outline: none; opacity: 0; }
  input { padding: 0 0.4em; background: none; font-family: system-ui, sans-serif; }
  input.shows { opacity: 1; pointer-events: auto; }
  .safe-area {
    position: absolute; visibility: hidden;
    padding: env(safe-area-inset-top) env(safe-area-inset-right) env(safe-area-inset-bottom) env(safe-area-inset-left);
  }`;

// A server that renders pages imports this too, and has no elements.
const Base = (globalThis.HTMLElement as typeof HTMLElement | undefined) ?? (Object as unknown as typeof HTMLElement);

/** <embers-screen>: one player's screen, over whatever is under it. */
export class EmbersScreen extends Base {
  static readonly observedAttributes = ['server', 'token', 'token-url', 'not-ready', ...settingAttributes];

  /** The server of an element with no `server` attribute. /embers.js sets it to the one that it came from. */
  static defaultServer: string | undefined;

  readonly #root = this.attachShadow({ mode: 'open' });
  readonly #lessMotion = matchMedia('(prefers-reduced-motion: reduce)');
  #getToken: (() => string | Promise<string>) | null = null;
  #run: AbortController | null = null;
  #locate: Locate | null = null;
  #live: LiveScreen | null = null;
  #hasConnected = false;
  #state: ScreenState = 'idle';

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    this.#root.adoptedStyleSheets = [sheet];

    // A page may have set these before this script had loaded, and they would hide the accessors.
    for (const name of ['getToken', 'locate', 'ready']) {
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

  /** Gives the point that an `attach` tag names, in CSS pixels from the element's top left. It is called in each frame. */
  get locate(): Locate | null {
    return this.#locate;
  }

  set locate(value: Locate | null) {
    this.#locate = value;
    this.#live?.locateWith(value);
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
    return this.#live?.press(button) ?? false;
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
      this.#live?.look();
    } else if (settingAttributes.includes(name)) {
      this.#live?.configure();
    } else {
      this.#restart();
    }
  }

  // The start is put off, so that several changes in a row make one connection.
  #restart(isSecondTry = false): void {
    const run = new AbortController();
    this.#run?.abort();
    this.#run = run;
    this.#hasConnected = false;
    const onError = (error: Error) => {
      // The first token is asked for before the renderer loads, and on a slow link it may have expired by the time it is used.
      const mayGetNewToken = !isSecondTry && !this.#hasConnected && (this.#getToken ?? this.getAttribute('token-url'));
      if (mayGetNewToken && !run.signal.aborted) {
        this.#restart(true);
      } else {
        this.#fail(error, run);
      }
    };
    queueMicrotask(() => {
      if (!run.signal.aborted) {
        void this.#show(run).catch(onError);
      }
    });
  }

  async #show(run: AbortController): Promise<void> {
    const { signal } = run;
    const hasSource = this.#getToken ?? (this.getAttribute('token') || this.getAttribute('token-url'));
    if (!this.isConnected || !hasSource) {
      this.#setState('idle');
      return;
    }

    this.#setState('connecting');
    const canvas = create('canvas', { 'aria-hidden': 'true' });
    const viewer = await this.#open(signal, {
      canvas,
      getToken: () => this.#token(run),
      onCue: (...cue) => this.#hear(...cue),
      onDescribe: messages => this.#live?.describe(messages),
    });
    if (!viewer || signal.aborted) {
      viewer?.close();
      return;
    }

    const settings = () => readSettings(this, this.#lessMotion.matches, warning => this.#hear('warning', warning, ''));
    const live = new LiveScreen(this, canvas, viewer, settings, signal);
    this.#live = live;
    live.locateWith(this.#locate);
    signal.addEventListener('abort', () => {
      this.#live = null;
      this.#root.replaceChildren();
      viewer.close();
      live.messageIds.forEach(id => this.#emit('embers-left', { id, value: '' }));
    });
    this.#lessMotion.addEventListener('change', () => live.configure(), { signal });
    await Promise.race([viewer.connect(), live.drawFrames()]);
  }

  async #open(signal: AbortSignal, options: ViewerOptions): Promise<Viewer | null> {
    const server = this.#server();
    for (let pause = 250; !signal.aborted; pause = Math.min(2 * pause, longestPause)) {
      try {
        return await loadViewer(server, options);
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

  #server(): URL {
    const given = this.getAttribute('server') ?? EmbersScreen.defaultServer;
    if (given === undefined || !URL.canParse(given, document.baseURI)) {
      throw refused('The attribute server must be the URL of the Embers server.');
    }

    const url = new URL(given, document.baseURI);
    url.pathname = url.pathname.replace(/\/?$/, '/');
    return url;
  }

  async #token(run: AbortController): Promise<string> {
    const url = this.getAttribute('token-url');
    if (this.#getToken) {
      return this.#getToken();
    }

    try {
      return url ? await fetchToken(url) : (this.getAttribute('token') ?? '');
    } catch (error) {
      // The game's server says that this player is no longer logged in, so their screen must go.
      if (isRefusal(error)) {
        this.#fail(error as Error, run);
      }
      throw error;
    }
  }

  #hear(cue: Cue, value: string, id: string, late = 0): void {
    switch (cue) {
      case 'connected':
        this.#hasConnected = true;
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
        this.#live?.accessible.sayFocus(value);
        break;
      case 'event':
        this.#emit('embers-event', { id, value, late });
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
