import { Socket } from 'node:net';
import type { RequestInit as UndiciInit, buildConnector } from 'undici';
import type { NetworkSettings } from '../../settings/sections/network.js';
import { trustedAuthorities } from './authorities.js';
import { connectBy } from './connect.js';

export type Fetch = (url: string, init: RequestInit & { signal: AbortSignal }) => Promise<Response>;

/** `fetch` through the proxy and with the private CAs, where these are set. The signal also ends a stalled connect. */
export function fetchBy(network: NetworkSettings): Fetch {
  if (!network.proxy && network.caFile === undefined) return (url, init) => fetch(url, init);
  return async (url, init) => {
    const undici = await import('undici');
    const startTls = undici.buildConnector({ ca: await trustedAuthorities(network) });
    const connect: buildConnector.connector = (target, done) => {
      const isTls = target.protocol === 'https:';
      // The error of an abort reaches whoever uses the socket at that time, and nobody may by then.
      const socket = new Socket({ signal: init.signal }).on('error', () => undefined);
      connectBy(network)(socket, target.hostname, Number(target.port) || (isTls ? 443 : 80)).then(
        () => (isTls ? startTls({ ...target, httpSocket: socket }, done) : done(null, socket)),
        (error: Error) => done(error, null),
      );
    };
    // Without pipelining, a connection ends with its one request.
    const dispatcher = new undici.Agent({ connect, pipelining: 0 });
    return undici.fetch(url, { ...(init as UndiciInit), dispatcher });
  };
}
