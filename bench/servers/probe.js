// Loaded into our server with --import. It counts queries, and runs a function below when the benchmark names it.
import { Session } from 'node:inspector/promises';
import pg from 'pg';

const session = new Session();
const { query } = pg.Client.prototype;
let queries = 0;
// From the start, because each connection keeps the method that it finds.
pg.Client.prototype.query = function (...args) {
  queries++;
  return query.apply(this, args);
};

const functions = {
  async startProfile() {
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
  },
  async stopProfile() {
    const { profile } = await session.post('Profiler.stop');
    session.disconnect();
    return profile;
  },
  startCounting() {
    queries = 0;
  },
  stopCounting() {
    return queries;
  },
};

process.on('message', async (name) => process.send({ result: await functions[name]() }));
process.once('disconnect', () => process.kill(process.pid));
process.channel.unref();
