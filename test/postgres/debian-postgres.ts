import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unprivilegedAccount } from '../../apps/server/src/platform/database/embedded/programs.js';
import { query, until } from '../harness/service.js';

const VERSIONS = '/usr/lib/postgresql';

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A cluster of Debian's PostgreSQL in a temporary folder, on loopback. It takes only TLS, with a certificate of its own. */
export async function startDebianPostgres() {
  const bin = join(VERSIONS, String(Math.max(...readdirSync(VERSIONS).map(Number))), 'bin');
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-debian-'));
  const account = unprivilegedAccount();
  if (account.uid !== undefined) chownSync(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  const run = (program, args) => execFileSync(program, args.split(' '), { ...options, stdio: 'pipe' });
  const servers = [];
  async function start(program, args, url) {
    const server = spawn(program, args, { ...options, stdio: 'ignore' });
    servers.unshift({ server, ended: once(server, 'close') });
    await until(() => query(url, 'SELECT').catch(() => false));
  }

  const password = randomUUID();
  const port = await freePort();
  const tls = `sslmode=verify-full&sslrootcert=${folder}/data/server.crt`;
  const urlOf = (role, database, search = tls) =>
    `postgres://${role}:${password}@localhost:${port}/${database}?${search}`;
  const admin = (sql, database = 'postgres') => query(urlOf('admin', database), sql);

  writeFileSync(join(folder, 'password'), password);
  run(join(bin, 'initdb'), '--pgdata=data --username=admin --pwfile=password --encoding=UTF8 --no-sync');
  run(
    'openssl',
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout data/server.key -out data/server.crt',
  );
  writeFileSync(join(folder, 'data/pg_hba.conf'), 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
  const flags = `-D data --port=${port} --listen_addresses=127.0.0.1 --unix_socket_directories= --ssl=on --fsync=off`;
  await start(join(bin, 'postgres'), flags.split(' '), urlOf('admin', 'postgres'));

  return {
    urlOf,
    admin,
    createRole: (role) => admin(`CREATE ROLE ${role} LOGIN PASSWORD '${password}'`),

    /** Starts a PgBouncer before one database, and gives the URL through it. */
    async pooled(role, database, mode) {
      const listenPort = await freePort();
      writeFileSync(
        join(folder, `${mode}.ini`),
        `[databases]\n${database} = host=127.0.0.1 port=${port} user=${role} password=${password}\n` +
          `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${listenPort}\nunix_socket_dir =\nauth_type = any\n` +
          `pool_mode = ${mode}\nserver_tls_sslmode = require\n`,
      );
      const url = `postgres://${role}@127.0.0.1:${listenPort}/${database}`;
      await start('/usr/sbin/pgbouncer', [`${mode}.ini`], url);
      return url;
    },

    async stop() {
      for (const { server, ended } of servers) await (server.kill('SIGQUIT'), ended);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
