import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Gives the port of a server on loopback that ends with the current test. */
export async function listening(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/**
 * A proxy on loopback, `http` or `socks5`, that wants `login` (`user:password`) if one is given. Whatever host it is
 * asked for, it connects to 127.0.0.1; `asked` lists the requests. With `joined`, it sends its answer in one packet
 * with the server's greeting.
 */
export async function testProxy(kind, { login = undefined, joined = false } = {}) {
  const asked = [];
  async function tunnel(client, host, port, answer) {
    asked.push(`${host}:${port}`);
    const server = connect(port, '127.0.0.1').on('error', () => client.destroy());
    client.on('close', () => server.destroy());
    const greeting = await new Promise((resolve) => server.once(joined ? 'data' : 'connect', resolve));
    client.write(Buffer.concat([Buffer.from(answer), greeting ?? Buffer.alloc(0)]));
    client.pipe(server).pipe(client);
  }
  const port = await listening((kind === 'http' ? httpProxy : socksProxy)(login, tunnel));
  return { url: `${kind}://127.0.0.1:${port}`, asked };
}

function httpProxy(login, tunnel) {
  return createHttpServer().on('connect', ({ url, headers }, client) => {
    if (login && headers['proxy-authorization'] !== `Basic ${Buffer.from(login).toString('base64')}`)
      return client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    const [host, port] = url.split(':');
    return tunnel(client, host, Number(port), 'HTTP/1.1 200 Connection established\r\n\r\n');
  });
}

/** RFC 1928, with the login of RFC 1929. */
function socksProxy(login, tunnel) {
  return createServer(async (client) => {
    const next = () => new Promise((resolve) => client.once('data', resolve));
    await next();
    client.write(Buffer.of(5, login ? 2 : 0));
    if (login) {
      const given = await next();
      const end = 2 + given[1];
      if (`${given.subarray(2, end)}:${given.subarray(end + 1)}` !== login)
        return client.end(Buffer.of(1, 1));
      client.write(Buffer.of(1, 0));
    }
    const request = await next();
    client.pause();
    const host = request[3] === 3 ? `${request.subarray(5, -2)}` : request.subarray(4, -2).join('.');
    return tunnel(client, host, request.readUInt16BE(request.length - 2), [5, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
  });
}
