import type { AnyCommand, Reply } from './lanes.js';
import { type Link, part, routeOf } from './link.js';
import { RefusedError } from './refused-error.js';
import type { Accepted } from './types.js';

type Single = [method: string, route: string, body?: object];

/** The command by the routes that every release has; or nothing if it needs a later one. */
function singleOf(command: AnyCommand): Single | undefined {
  const { player, group } = command;
  const to = routeOf(typeof player === 'string' ? { player } : { group: group ?? '' });
  const channels = (name?: string | null) => (typeof name === 'string' ? `${to}/channels/${part(name)}` : `${to}/channels`);
  switch (command.type) {
    case 'send':
    case 'update': {
      const { markup, durationTicks, args, id } = command;
      const body = { markup, durationTicks, args, id };
      return command.type === 'send' ? ['POST', `${to}/messages`, body] : ['PUT', `${to}/messages/${part(id)}`, body];
    }
    case 'close':
      return ['DELETE', `${to}/messages/${part(command.id)}`];
    case 'closeAll':
      return ['DELETE', `${to}/messages`];
    case 'queue': {
      const { mode = 'append', whileWatched, notBefore, notAfter, steps } = command;
      const isPlain = mode === 'append' && !whileWatched && !notBefore && !notAfter;
      return isPlain ? ['POST', `${channels(command.channel)}/steps`, { steps }] : undefined;
    }
    case 'clear':
      return ['DELETE', `${channels(command.channel)}?stop=${command.stop ?? false}`];
    case 'stop':
      return ['DELETE', `${channels(command.channel)}?stop=true`];
    case 'join':
    case 'leave':
      return [command.type === 'join' ? 'PUT' : 'DELETE', `groups/${part(group)}/members/${part(player)}`];
    case 'erase':
      return ['DELETE', `${to}?confirm=${part(player)}`];
    default:
      return undefined;
  }
}

function headersOf({ key, source }: AnyCommand): Record<string, string> {
  return {
    'idempotency-key': encodeURIComponent(key ?? ''),
    ...(source ? { 'embers-source': encodeURIComponent(source) } : {}),
  };
}

/** Sends a command in a request of its own. That is for an erase, and for a server that takes no batches. */
export async function sendAlone(link: Link, command: AnyCommand): Promise<Reply> {
  try {
    const single = singleOf(command);
    if (single === undefined) {
      const detail = `The server does not take this '${command.type}' command. It needs Embers 1.1 or later.`;
      return new RefusedError('invalid', detail);
    }
    const [method, route, body] = single;
    return await link.exchange({ method, route, body: JSON.stringify(body), headers: headersOf(command) }, async (response) => {
      const reply = response.status === 204 ? {} : link.decode<Partial<Accepted>>(await response.text(), 'warnings');
      return { id: null, ids: [], warnings: [], ...reply };
    });
  } catch (error) {
    return error instanceof RefusedError ? error : new RefusedError('invalid', String(error));
  }
}
