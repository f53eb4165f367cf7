// Loaded into our server with --import. It does nothing until the benchmark sends the name of a function below.
import { Session } from 'node:inspector/promises';
import pg from 'pg';

const session = new Session();
const { query } = pg.Client.prototype;
let queries = 0;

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
    pg.Client.prototype.query = function (...args) {
      queries++;
      return query.apply(this, args);
    };
  },
  stopCounting() {
    pg.Client.prototype.query = query;
    return queries;
  },
};

process.on('message', async (name) => process.send({ result: await functions[name]() }));
process.once('disconnect', () => process.kill(process.pid));
process.channel.unref();
