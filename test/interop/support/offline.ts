import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, expect } from '@jest/globals';

// Galaxy and Planemo default to public servers. Every client gets this proxy, which forwards nothing,
// and a test file fails if one of its clients came here.
const attempts: string[] = [];
const proxy = createServer((request, response) => {
  attempts.push(request.url!);
  response.writeHead(403).end();
}).on('connect', (request, socket) => {
  attempts.push(request.url!);
  socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\n\r\n');
});
await once(proxy.listen(0, '127.0.0.1'), 'listening');

afterAll(() => {
  proxy.close().closeAllConnections();
  expect({ requestsToPublicServers: attempts }).toEqual({ requestsToPublicServers: [] });
});

const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;

export const OFFLINE = { http_proxy: url, https_proxy: url, all_proxy: url, no_proxy: 'localhost,127.0.0.1' };
