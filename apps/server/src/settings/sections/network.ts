import { z } from 'zod';
import { path, secret } from '../values.js';

const PROXY_FORM = 'expected http://HOST:PORT or socks5://HOST:PORT';

const proxy = z
  .strictObject({
    url: z
      .url({ protocol: /^(http|socks5h?)$/, hostname: /./, abort: true, error: PROXY_FORM })
      .refine(
        (url) => !new URL(url).username && !new URL(url).password,
        'a login does not belong in the URL: set user and password',
      )
      .meta({ examples: ['http://proxy.musterbank.example:3128'] })
      .describe('`http://` for HTTP CONNECT, or `socks5://`. The proxy looks up the names of the hosts.'),
    user: z
      .string()
      .min(1)
      .optional()
      .meta({ examples: ['ibanwerk'] })
      .describe('The login, if the proxy wants one.'),
    password: secret
      .optional()
      .meta({ examples: [{ env: 'PROXY_PASSWORD' }] })
      .describe('Its password.'),
    except: z
      .array(
        z
          .string()
          .regex(
            /^(\.?[\w-][\w.-]*|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i,
            'expected a host, or a domain such as .musterbank.example',
          ),
      )
      .default([])
      .describe(
        'The hosts that are reached directly. A name that starts with a dot stands for all hosts below it.',
      ),
  })
  .refine(({ user, password }) => user !== undefined || password === undefined, {
    path: ['user'],
    error: 'this setting is needed if a password is set',
  });

export const network = z
  .strictObject({
    proxy: proxy.optional().describe('The proxy for SFTP, the webhook and single sign-on.'),
    caFile: path
      .optional()
      .meta({ examples: ['musterbank-ca.pem'] })
      .describe(
        'Certificates of private CAs, trusted beside the public ones for mail, the webhook and single sign-on.',
      ),
  })
  .prefault({})
  .describe('How the service reaches other servers.');

export type NetworkSettings = z.output<typeof network>;
export type ProxySettings = z.output<typeof proxy>;
