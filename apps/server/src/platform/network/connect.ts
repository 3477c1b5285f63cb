import { errorCode, errorMessage } from 'ibanwerk/files';
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { isIPv6, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { NetworkSettings, ProxySettings } from '../../settings/sections/network.js';

/** Connects a new socket to a server. The caller ends an attempt that takes too long, by destroying the socket. */
export type Connect = (socket: Socket, host: string, port: number) => Promise<void>;

/** Its message names the proxy and the cause, and no password. */
export class ProxyError extends Error {
  override readonly name: string = 'ProxyError';
}

/** A URL puts an IPv6 address in brackets. */
const bare = (host: string): string => host.replace(/^\[|\]$/g, '').toLowerCase();

export function isExcepted({ except }: ProxySettings, host: string): boolean {
  return except
    .map(bare)
    .some((name) => (name.startsWith('.') ? bare(host).endsWith(name) : bare(host) === name));
}

/** Goes through the proxy if one is set. It never falls back to a direct connection. */
export function connectBy({ proxy }: NetworkSettings): Connect {
  return async (socket, host, port) => {
    if (!proxy || isExcepted(proxy, host))
      return void (await once(socket.connect(port, bare(host)), 'connect'));
    const url = new URL(proxy.url);
    const isHttp = url.protocol === 'http:';
    try {
      await once(socket.connect(Number(url.port) || (isHttp ? 80 : 1080), bare(url.hostname)), 'connect');
      const early = await (isHttp ? httpTunnel : socksTunnel)(socket, proxy, bare(host), port);
      // An SSH server speaks first, and its greeting may come in one packet with the proxy's answer.
      if (early.length > 0) socket.unshift(early);
    } catch (error) {
      socket.destroy();
      const cause = errorCode(error) ?? errorMessage(error);
      throw new ProxyError(`the proxy ${url.host} gave no connection (${cause}; setting network.proxy)`);
    }
  };
}

/** Asks the proxy on `socket` for the server. Gives what the server has sent already. */
type Tunnel = (socket: Socket, proxy: ProxySettings, host: string, port: number) => Promise<Buffer>;

const httpTunnel: Tunnel = async (socket, { user, password = '' }, host, port) => {
  const target = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const login = user && {
    'proxy-authorization': `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`,
  };
  const asking = request({
    method: 'CONNECT',
    path: target,
    headers: { host: target, connection: 'keep-alive', ...login },
    createConnection: () => socket,
  });
  const [{ statusCode = 0 }, , early] = (await once(asking.end(), 'connect')) as [
    IncomingMessage,
    Socket,
    Buffer,
  ];
  if (statusCode >= 200 && statusCode < 300) return early;
  throw new Error(`HTTP ${statusCode}${statusCode === 407 ? ', it wants another login' : ''}`);
};

const socksTunnel: Tunnel = async (socket, { url, user, password }, host, port) => {
  const { SocksClient } = await import('socks');
  await SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { type: 5, host: new URL(url).hostname, port: socket.remotePort ?? 0, userId: user, password },
    destination: { host, port },
  });
  // In the next turn, the library emits what it has read ahead and lets the socket flow, whoever listens.
  const early: Buffer[] = [];
  const keep = (chunk: Buffer): void => void early.push(chunk);
  socket.on('data', keep);
  await nextTurn();
  socket.pause().off('data', keep);
  return Buffer.concat(early);
};
