// Requests to the server, with the key. Paths are relative, so the console also works under a proxy's prefix.

import { $ } from './dom.js';
import { update } from './state.js';
import { localized } from './time.js';

const keyName = 'embers.key';

/** Whether this is a saved page. It has no server and no key, and its present is the end of its span. */
export const isSaved = document.documentElement.hasAttribute('data-saved');

let key = isSaved ? 'none' : sessionStorage.getItem(keyName) ?? localStorage.getItem(keyName);
let clockOffset = 0;
const elapsed = () => isSaved ? 0 : performance.now();

export const apiKey = () => key;

export const hasKey = () => key !== null;

/** The server's clock, which is the log's. This computer's may be minutes off. */
export const now = () => Math.round(elapsed() + clockOffset);

/** Checks a key, or with none the kept one, and learns the server's time. */
export async function signIn(given = key, { remember = undefined } = {}) {
  key = given;
  const reply = await get('clock');
  clockOffset = reply.now - elapsed();
  update({ canSend: reply.scope === 'admin' });
  if (remember !== undefined) (remember ? localStorage : sessionStorage).setItem(keyName, key);
}

// Signing out in one tab signs out of them all.
const otherTabs = new BroadcastChannel('embers.sign-out');
otherTabs.onmessage = () => {
  signOut();
  location.reload();
};

export function signOutEverywhere() {
  signOut();
  otherTabs.postMessage(null);
}

export function signOut() {
  key = null;
  sessionStorage.removeItem(keyName);
  localStorage.removeItem(keyName);
  update({ page: 'sign-in', motion: 'paused' });
}

/** A refusal carries the server's own sentence, and its status; 0 means that there was no answer. */
export async function request(path, query = {}, body = undefined, method = body ? 'POST' : 'GET') {
  const pairs = Object.entries(query).flatMap(([name, values]) => [values ?? []].flat().map(value => [name, value]));
  const search = new URLSearchParams(pairs);
  const response = await fetch(`${path}?${search}`, {
    method,
    headers: { Authorization: `Bearer ${key}` },
    body: body && JSON.stringify(body),
    cache: 'no-store',
  }).catch(() => null);
  $('offline').hidden = response !== null;
  if (response?.ok) return response;
  if (response?.status === 401) {
    $('key-error').textContent = 'The key is no longer accepted. It may have been revoked.';
    signOut();
  }
  const problem = await response?.json().catch(() => null);
  const cause = problem?.detail ?? (response ? `The server answered ${response.status}.` : 'The server is not answering.');
  throw Object.assign(new Error(localized(cause)), { status: response?.status ?? 0 });
}

export const get = async (route, query) => (await request(`console/api/${route}`, query)).json();

export const playerPath = player => `v1/players/${encodeURIComponent(player)}`;

export const audiencePath = ({ player, group }) => player === null ? `v1/groups/${encodeURIComponent(group)}` : playerPath(player);

/**
 * Runs a job that reads the current state, one run at a time: any calls during a run make one more. So scrubbing never queues
 * requests, and the last position always gets its answer. A run that met no server is tried again.
 */
export function latest(job, { pause = 0, onError }) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted && hasKey()) {
      isWanted = false;
      let wait = pause;
      try {
        await job();
      } catch (error) {
        if (error.status === undefined) reportError(error);
        if (error.status === 0) {
          isWanted = true;
          wait = 1000;
        } else if (error.status !== 401) {
          onError(error);
        }
      }
      if (wait) await new Promise(resolve => setTimeout(resolve, wait));
    }
    isRunning = false;
  };
}
