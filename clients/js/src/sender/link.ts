import { RefusedError } from './refused-error.js';
import type { RefusalReason, Schemas } from './types.js';

// Longer than the server's own wait for its log, so that its refusal, which names the cause, comes first.
const attemptSeconds = 20;

export interface Request {
  method: string;
  /** The path after `/v1/`, with its query. */
  route: string;
  body?: string;
  headers?: Record<string, string>;
  /** How many seconds the server was asked to hold the request. */
  wait?: number;
  signal?: AbortSignal;
}

/** A player or a group. */
export type Audience = { player: string } | { group: string };

/** An id as one part of a path. A URL cannot hold an empty one or dots alone: it would be another route. */
export function part(id: string | null | undefined): string {
  if (typeof id !== 'string' || /^\.*$/.test(id) || /\p{Surrogate}/u.test(id)) {
    throw new RefusedError('invalid', `${JSON.stringify(id)} is not an id.`);
  }
  return encodeURIComponent(id);
}

export function routeOf(audience: Audience): string {
  return 'player' in audience ? `players/${part(audience.player)}` : `groups/${part(audience.group)}`;
}

/** A query of the values that are given, with its question mark. */
export function query(values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return given.length === 0 ? '' : `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString()}`;
}

function reasonOf(status: number): RefusalReason {
  if (status === 408 || status >= 500) {
    return 'unavailable';
  }
  const known: Record<number, RefusalReason> = { 401: 'unauthorized', 403: 'unauthorized', 413: 'tooLarge', 429: 'overloaded' };
  return known[status] ?? 'invalid';
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The server's refusal or, where something else answered, such as a proxy, what its status means. */
async function refusalIn(response: Response): Promise<RefusedError> {
  const { status } = response;
  const problem = parse(await response.text()) as Partial<Schemas['Problem']> | null | undefined;
  return problem?.reason && typeof problem.detail === 'string'
    ? new RefusedError(problem.reason, problem.detail, status, problem.outcome ?? undefined)
    : new RefusedError(reasonOf(status), `The answer was ${status}, and not one of an Embers server.`, status);
}

/** Requests to one server, with its API key. Whatever goes wrong is thrown as a refusal. */
export class Link {
  readonly #base: URL;
  readonly #authorization: string;

  constructor(server: string | URL, apiKey: string) {
    const url = new URL(server);
    if (url.protocol !== 'http:' && url.protocol !== 'https:') {
      throw new TypeError("The server's URL starts with http:// or https://.");
    }
    if (typeof apiKey !== 'string' || !/^[ -~]+$/.test(apiKey.trim())) {
      throw new TypeError('The API key is one line of printable ASCII.');
    }
    this.#base = new URL(`${url.pathname.replace(/\/+$/, '')}/v1/`, url);
    this.#authorization = `Bearer ${apiKey.trim()}`;
  }

  /** Sends a request, and hands a response of success to `read`. */
  async exchange<T>(request: Request, read: (response: Response) => Promise<T>): Promise<T> {
    const { method, route, body, headers, wait = 0, signal } = request;
    signal?.throwIfAborted();
    const patience = new AbortController();
    const giveUp = () => patience.abort();
    const timer = setTimeout(giveUp, (attemptSeconds + wait) * 1000);
    signal?.addEventListener('abort', giveUp);
    try {
      const response = await fetch(`${this.#base.href}${route}`, {
        method,
        body,
        headers: { authorization: this.#authorization, 'content-type': 'application/json', ...headers },
        redirect: 'manual',
        signal: patience.signal,
      });
      if (!response.ok) {
        throw await refusalIn(response);
      }
      return await read(response);
    } catch (error) {
      signal?.throwIfAborted();
      throw error instanceof RefusedError ? error : this.#unreachable(error, patience.signal.aborted);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
    }
  }

  /** The JSON of a response, which must have this field to be an Embers server's. */
  json<T extends object>(request: Request, field: keyof T & string): Promise<T> {
    return this.exchange(request, async (response) => this.decode<T>(await response.text(), field));
  }

  decode<T extends object>(text: string, field: keyof T & string): T {
    const value = parse(text);
    if (typeof value !== 'object' || value === null || !(field in value)) {
      throw this.notEmbers();
    }
    return value as T;
  }

  notEmbers(): RefusedError {
    return new RefusedError('invalid', `What answered at ${this.#base.host} is not an Embers server.`);
  }

  #unreachable(error: unknown, isLate: boolean): RefusedError {
    const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
    const detail = cause instanceof Error ? cause.message : String(cause);
    const why = isLate ? 'did not answer in time' : `cannot be reached: ${detail}`;
    return new RefusedError('unavailable', `The server at ${this.#base.host} ${why}.`);
  }
}
