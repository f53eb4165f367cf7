import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import pg from 'pg';

/** The network between a shed and its PostgreSQL. */
export class DatabaseProxy {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.forward(socket));
  private readonly target: pg.Client;
  private port = 0;
  private silent = false;

  constructor(databaseUrl: string) {
    this.target = new pg.Client(databaseUrl);
  }

  get url() {
    const { user = '', password, database } = this.target;
    return `postgres://${user}:${encodeURIComponent(password ?? '')}@127.0.0.1:${this.port}/${database}`;
  }

  async mend() {
    this.silent = false;
    for (const socket of this.sockets) socket.resume();
    if (this.server.listening) return;
    await once(this.server.listen(this.port, '127.0.0.1').unref(), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
  }

  /** As when PostgreSQL has gone down. */
  refuse() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  /** As when packets are dropped: no connection ends, and nothing gets through. */
  fallSilent() {
    this.silent = true;
    for (const socket of this.sockets) socket.pause();
  }

  private forward(client: Socket) {
    const { host, port } = this.target;
    const database = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    for (const [from, to] of [
      [client, database],
      [database, client],
    ] as const) {
      this.sockets.add(from);
      from.on('data', (chunk) => to.write(chunk)).on('error', () => undefined);
      from.on('close', () => (this.sockets.delete(from), to.end()));
      if (this.silent) from.pause();
    }
  }
}
