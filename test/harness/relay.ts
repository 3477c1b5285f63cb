import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

type Verdict = 'cut' | 'stall' | undefined;

/**
 * Stands between a client and a server on loopback, and asks `judge` about each piece of data in either direction.
 * `cut` loses the piece and ends the connection; `stall` loses it and all that follows.
 */
export async function startRelay(serverPort: number, judge: (data: Buffer) => Verdict) {
  const sockets = new Set<Socket>();
  const relay = createServer((client) => {
    const server = connect(serverPort, '127.0.0.1');
    let stalled = false;
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      sockets.add(from.setNoDelay(true));
      from.on('error', () => to.destroy()).on('close', () => to.destroy());
      from.on('data', (data) => {
        const verdict = stalled ? 'stall' : judge(data);
        if (verdict === 'cut') from.destroy();
        else if (verdict === 'stall') stalled = true;
        else to.write(data);
      });
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  return (relay.address() as AddressInfo).port;
}

/**
 * A proxy before a PostgreSQL on loopback. After `freeze`, it keeps the connections that it has open at both ends, but
 * passes nothing on, not even their end. New ones work.
 */
export async function freezableDatabase(databaseUrl: string) {
  const sockets = new Set<Socket>();
  const frozen = new WeakSet<Socket>();
  const url = new URL(databaseUrl);
  const serverPort = Number(url.port);
  const relay = createServer((client) => {
    const server = connect(serverPort, '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      sockets.add(from.setNoDelay(true));
      from.on('data', (data) => frozen.has(from) || to.write(data)).on('error', () => {});
      from.on('close', () => (sockets.delete(from), frozen.has(from) || to.end()));
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = String((relay.address() as AddressInfo).port);
  /** Gives the ports by which the server knows the frozen connections. */
  function freeze() {
    for (const socket of sockets) frozen.add(socket);
    return [...sockets]
      .filter(({ remotePort }) => remotePort === serverPort)
      .map(({ localPort }) => localPort);
  }
  return { url: url.href, freeze };
}
