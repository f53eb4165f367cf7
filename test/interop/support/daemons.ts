import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { eventually } from '../../support/host.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts one of Debian's servers in the foreground, and waits until it listens. Returns the function that ends it. */
export async function startDaemon(program: string, args: string[], port: number) {
  const child = spawn(program, args, { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  await once(child, 'spawn');
  const closed = once(child, 'close');
  await eventually(async () => {
    if (child.exitCode !== null) throw new Error(`${program} ended: ${log}`);
    const socket = connect(port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => socket.destroy(),
      () => undefined,
    );
  });
  return async () => void (child.kill('SIGKILL') && (await closed));
}
