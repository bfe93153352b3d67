// `pg` takes one host. This follows the primary among several, as in postgres://user:password@db1,db2:5433/name.
import pg from 'pg';
import { log } from '../log.ts';

const TICK = 1000;
/** Silence is counted in ticks, not in time, so that a thread that was busy for long does not blame the database. */
const SILENT_TICKS = 5;
/** How long the first choice waits for nodes that have not answered, once one has said that it is the primary. */
const FIRST_TICKS = 2;

/** Each promotion starts a higher timeline, which tells the primary from a deposed one that does not know it yet. */
const TIMELINE = `select case when pg_is_in_recovery() then 0
  else ('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))::bit(32)::int end as timeline`;

/** One URL for each host. */
export function nodeUrls(url: string): string[] {
  const [, start, hosts, rest] = /^(postgres(?:ql)?:\/\/(?:[^/?]*@)?)([^/?]*)(.*)$/.exec(url) ?? [];
  return hosts?.includes(',') ? hosts.split(',').map((host) => start + host.trim() + rest) : [url];
}

/** With PostgreSQL's code for a failed connection, which users read as “try again”. */
function noPrimary(message: string): Error {
  return Object.assign(new Error(message), { code: '08006' });
}

/** Asks one node what it is, on a connection of its own. */
class Probe {
  /** 0 unless it is known to take writes. */
  timeline = 0;
  /** Undefined until it has answered or failed. */
  state: string | undefined;
  readonly name: string;
  private silentTicks = 0;
  private client: pg.Client | null = null;
  private isAsking = false;

  constructor(readonly url: string) {
    this.name = new URL(url).host;
  }

  async ask(): Promise<void> {
    if (++this.silentTicks % (SILENT_TICKS + 1) === 0) {
      this.timeline = 0;
      this.close();
    }
    if (this.isAsking) return;
    this.isAsking = true;
    try {
      if (!this.client) {
        this.client = new pg.Client({ connectionString: this.url }).on('error', () => {});
        await this.client.connect();
      }
      this.timeline = (await this.client.query(TIMELINE)).rows[0].timeline;
      this.state = this.timeline ? `时间线 ${this.timeline} 的主库` : '备库';
      this.silentTicks = 0;
    } catch (error) {
      this.state = (error as Error).message || (error as NodeJS.ErrnoException).code;
      this.close();
    } finally {
      this.isAsking = false;
    }
  }

  close(): void {
    this.client?.connection.stream.destroy();
    this.client = null;
  }
}

export interface Primary {
  /** Connects to the primary of the moment, and is cut off when that node is no longer it. */
  Client: typeof pg.Client;
  /** Settles once the nodes have been asked for the first time. */
  asked: Promise<void>;
  stop(): void;
}

function watch(urls: string[]): Primary {
  const probes = urls.map((url) => new Probe(url));
  const clients = new Set<pg.Client>();
  let primary: Probe | undefined;
  let [highest, ticks] = [1, 0];
  let [hasChosen, isStopped] = [false, false];
  let settle: () => void;
  const asked = new Promise<void>((resolve) => {
    settle = resolve;
  });

  const choose = (): void => {
    highest = Math.max(highest, ...probes.map(({ timeline }) => timeline));
    const found = [primary, ...probes].find((probe) => probe?.timeline === highest);
    const mayWait = ticks <= (found ? FIRST_TICKS : SILENT_TICKS) && probes.some(({ state }) => !state);
    if (isStopped || (!hasChosen && mayWait)) return;
    if (found !== primary) {
      if (hasChosen) log.warn({ from: primary?.name ?? null, to: found?.name ?? null }, 'database primary changed');
      primary = found;
      for (const client of clients) client.connection.stream.destroy(noPrimary('主库已切换或没有响应'));
    }
    hasChosen = true;
    settle();
  };
  const tick = (): void => {
    ticks++;
    for (const probe of probes) void probe.ask().then(choose);
  };
  const timer = setInterval(tick, TICK);
  tick();

  class Client extends pg.Client {
    constructor(config?: string | pg.ClientConfig) {
      super({ ...(config as pg.ClientConfig), connectionString: primary?.url ?? urls[0] });
    }

    // The pool and `openClient` both call this straight after the constructor.
    override connect(callback?: Parameters<pg.Client['connect']>[0]): never {
      if (primary) {
        clients.add(this.once('end', () => clients.delete(this)));
        return super.connect(callback!) as never;
      }
      const error = noPrimary(
        `找不到主库（${probes.map(({ name, state }) => `${name} ${state ?? '没有响应'}`).join('；')}）`,
      );
      return (callback ? process.nextTick(callback, error) : Promise.reject(error)) as never;
    }
  }
  return {
    Client,
    asked,
    stop() {
      isStopped = true;
      clearInterval(timer);
      for (const probe of probes) probe.close();
      settle();
    },
  };
}

/** A single host is taken at its word, so that a backup can be read from a standby. */
export function followPrimary(url: string): Primary {
  const urls = nodeUrls(url);
  return urls.length > 1 ? watch(urls) : { Client: pg.Client, asked: Promise.resolve(), stop() {} };
}

export const CONNECTION = { connectionTimeoutMillis: 10_000, keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

/** A connection outside the pool. It emits `end` when it is lost, or its node is no longer the primary. */
export async function openClient(url: string): Promise<pg.Client> {
  const primary = followPrimary(url);
  try {
    await primary.asked;
    const client = new primary.Client({ ...CONNECTION, connectionString: url });
    await client
      .on('error', () => {})
      .once('end', primary.stop)
      .connect();
    return client;
  } catch (error) {
    primary.stop();
    throw error;
  }
}
