import { refused } from './contract.js';

const patience = 20_000;

/** Asks the game's server for a viewer's token, which may come as plain text or as the JSON that Embers gave. */
export async function fetchToken(url: string): Promise<string> {
  const response = await fetch(url, { cache: 'no-store', signal: AbortSignal.timeout(patience) });
  if (!response.ok) {
    const cause = `${url} answered ${response.status}, and not with a token.`;
    throw response.status === 401 || response.status === 403 ? refused(cause) : new Error(cause);
  }

  const body = (await response.text()).trim();
  const reply: unknown = /^[{"]/.test(body) ? JSON.parse(body) : body;
  const token = typeof reply === 'string' ? reply : (reply as { token?: unknown }).token;
  if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) {
    throw new Error(`${url} must answer with a token, or with JSON such as {"token":"…"}.`);
  }
  return token;
}
