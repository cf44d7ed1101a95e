import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Embers, type EmbersOptions } from '../../src/sender/index.js';

export interface Seen {
  /** The method and the URL. */
  line: string;
  headers: IncomingMessage['headers'];
  /** The commands, if it was a batch. */
  commands: Record<string, string>[];
}

/** A server on loopback that answers as a test says, and a client of it. The real server is tried by the C# tests. */
export async function standIn(answer: (seen: Seen, response: ServerResponse, count: number) => void, options?: EmbersOptions) {
  const requests: Seen[] = [];
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      const { commands = [] } = JSON.parse(body || '{}') as Partial<Seen>;
      const seen = { line: `${request.method} ${request.url}`, headers: request.headers, commands };
      requests.push(seen);
      answer(seen, response, requests.length);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address() as AddressInfo;
  return { requests, embers: new Embers(`http://127.0.0.1:${port}/under/`, 'key', options) };
}

export function writeResults(response: ServerResponse, results: object[]): ServerResponse {
  response.writeHead(200, { 'content-type': 'application/jsonl' });
  response.write(results.map((result, index) => `${JSON.stringify({ index, ...result })}\n`).join(''));
  return response;
}

/** Accepts each command, under its markup as its id. */
export function acceptAll({ commands }: Seen, response: ServerResponse): void {
  writeResults(response, commands.map((command) => ({ status: 200, id: command.markup }))).end();
}

export function writeJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status).end(JSON.stringify(body));
}
