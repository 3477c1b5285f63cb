import {
  DEFAULT_FEEDBACK_RULES,
  DEFAULT_KEY_NAME,
  DEFAULT_NAMING,
  DEFAULT_SIGNATURE,
  ENVIRONMENTS,
  SFTP_DEFAULTS as SFTP,
  parseHostKey,
} from 'ibanwerk/elma';
import { formatBytes } from 'ibanwerk/files';
import { z } from 'zod';
import { duration, path, secret, size } from '../values.js';

const text = z.string().trim().min(1);

/** YAML reads a status such as `00` as a number; the loader then hands over the text as written. */
const statuses = z.array(text);

const key = z.strictObject({
  file: path
    .meta({ examples: ['elma.pfx'] })
    .describe("The portal's certificate file (.pfx), or a PEM file."),
  password: secret
    .optional()
    .meta({ examples: [{ env: 'ELMA_KEY_PASSWORD' }] })
    .describe('The password of that file.'),
  name: text
    .default(DEFAULT_KEY_NAME)
    .describe('Which key to take from a file that holds several (assumed).'),
  certificate: path
    .optional()
    .meta({ examples: ['elma.crt'] })
    .describe('The certificate, if the file lacks it. Needed only for the warning before it expires.'),
});

const hostKeys = z
  .union([z.string(), z.array(z.string()).min(1)], 'expected the pinned host key, or a list of them')
  .transform((given, context) => {
    const lines = [given].flat().flatMap((entry) => entry.trim().split(/\s*\n\s*/));
    const pins = lines.map(parseHostKey).filter((pin) => pin !== null);
    if (pins.length === lines.length) return pins;
    context.addIssue('expected a fingerprint (SHA256: and 43 characters) or a public key (ssh-rsa AAAA...)');
    return z.NEVER;
  });

const algorithmList = (what: string, example: string): z.ZodOptional<z.ZodArray<typeof text>> =>
  z
    .array(text)
    .min(1)
    .optional()
    .meta({ examples: [[example]] })
    .describe(`${what}, in order of preference.`);

const directory = text.transform((name) => name.replace(/(?<=.)\/+$/, ''));

const sftp = z.strictObject({
  host: text.meta({ examples: ['elma.example'] }).describe("The BZSt's SFTP server."),
  port: z.int().min(1).max(65535).default(SFTP.port).describe('Its port.'),
  user: text.meta({ examples: ['BZ123456789'] }).describe('The SSH user name that the BZSt gave you.'),
  hostKey: hostKeys
    .meta({ examples: [`SHA256:${'A'.repeat(43)}`] })
    .describe(
      "The server's SHA-256 fingerprint or public key. Give a list while the server changes its key.",
    ),
  key: key.optional().describe('The key for the login, if it differs from `elma.key`.'),
  algorithms: z
    .strictObject({
      kex: algorithmList('Key exchange methods', 'diffie-hellman-group16-sha512'),
      cipher: algorithmList('Ciphers', 'aes256-ctr'),
      hmac: algorithmList('MACs', 'hmac-sha2-512'),
      serverHostKey: algorithmList('Host key algorithms', 'rsa-sha2-512'),
    })
    .optional()
    .describe('The SSH algorithms, if the server does not accept the default ones.'),
  uploadDirectory: directory
    .prefault(SFTP.uploadDirectory)
    .describe('The folder on the server that deliveries are uploaded to (assumed).'),
  downloadDirectory: directory
    .prefault(SFTP.downloadDirectory)
    .describe('The folder on the server that holds feedback and answers (assumed).'),
  temporarySuffix: z
    .string()
    .regex(/^[\w.~-]+$/, 'expected an ending such as .tmp')
    .refine(
      (suffix) => !/\.(xml|sig)$/i.test(suffix),
      'ELMA would process a file with this ending before its upload is complete',
    )
    .default(SFTP.temporarySuffix)
    .describe("The ending of a file's name while it is being uploaded (assumed)."),
  renameLast: z
    .enum(['document', 'signature'])
    .default(SFTP.renameLast)
    .describe("Which of a delivery's two files is renamed to its final name last (assumed)."),
  fileMode: z
    .string()
    // A cut upload is written again, so its owner must be able to write.
    .regex(/^0?[67][0-7]{2}$/, 'expected a mode such as 660, with which the owner can write')
    .transform((mode) => parseInt(mode, 8))
    .prefault(SFTP.fileMode.toString(8))
    .describe('The permissions of an upload (assumed). The server may refuse them.'),
  downloadBytes: size
    .prefault(formatBytes(SFTP.downloadBytes))
    .describe('The largest file that is downloaded. A larger file stays on the server.'),
  settleTime: duration
    .prefault(`${SFTP.settleTime / 60_000}m`)
    .describe('A file on the server that looks unfinished is skipped until it is this old.'),
  timeout: duration
    .refine((time) => time > 0 && time <= 86_400_000, 'expected a time between 1ms and 1d')
    .prefault(`${SFTP.timeout / 1000}s`)
    .describe('An operation fails if it makes no progress for this long.'),
  attempts: z
    .int()
    .min(1)
    .default(SFTP.attempts)
    .describe('How many times in a row an operation is tried if the connection fails.'),
  backOff: duration
    .prefault(`${SFTP.backOff / 1000}s`)
    .describe('The wait before the second try. It doubles each time, up to a minute.'),
});

const naming = z.strictObject({
  pattern: z
    .string()
    .regex(
      /^(\w|\{(dataType|accountId|id)\})([\w.-]|\{(dataType|accountId|id)\})*\.xml$/,
      'expected letters, digits, dots, {dataType}, {accountId} and {id}, and .xml at the end',
    )
    .includes('{id}', 'without {id}, all deliveries would have the same name')
    .default(DEFAULT_NAMING.pattern)
    .describe("A delivery's file name."),
  signature: z
    .enum(['replace', 'append'])
    .default(DEFAULT_NAMING.signature)
    .describe('Whether .sig replaces .xml or is appended to it.'),
});

const signature = z.strictObject({
  hash: z
    .enum(['sha256', 'sha384', 'sha512'])
    .default(DEFAULT_SIGNATURE.hash)
    .describe('The hash function of the signature. MGF1 uses the same one.'),
  saltBytes: z.int().min(0).max(128).default(DEFAULT_SIGNATURE.saltBytes).describe('The length of the salt.'),
  encoding: z
    .enum(['binary', 'base64'])
    .default(DEFAULT_SIGNATURE.encoding)
    .describe('The encoding of the .sig file.'),
});

const feedback = z
  .strictObject({
    statusElement: text
      .default(DEFAULT_FEEDBACK_RULES.statusElement)
      .describe('The element or attribute that holds the status, or the end of its path (A/B).'),
    accepted: statuses.default([...DEFAULT_FEEDBACK_RULES.accepted]).describe('Values that mean accepted.'),
    rejected: statuses.default([...DEFAULT_FEEDBACK_RULES.rejected]).describe('Values that mean rejected.'),
  })
  .refine(
    ({ accepted, rejected }) =>
      !accepted.some((a) => rejected.some((r) => a.toLowerCase() === r.toLowerCase())),
    'a value cannot mean both accepted and rejected',
  );

export const elma = z
  .strictObject({
    accountId: z
      .string()
      .regex(/^\d{10}$/, 'expected ten digits')
      .meta({ examples: ['1234567890'] })
      .describe('The Benutzerkonto-ID from the BZSt portal.'),
    environment: z
      .enum(ENVIRONMENTS)
      .meta({ examples: ['TEST'] })
      .describe('The Umgebung that deliveries are marked for.'),
    key: key.optional().describe('The key that signs deliveries and logs in.'),
    sftp: sftp.optional().describe('The connection. Without it, nothing is sent.'),
    accountIdInHeader: z
      .boolean()
      .default(true)
      .describe('Write BenutzerkontoID into the ELMAHeader (assumed).'),
    naming: naming.prefault({}).describe('File names (assumed).'),
    signature: signature.prefault({}).describe('The RSASSA-PSS signature (assumed).'),
    feedback: feedback
      .prefault({})
      .describe(
        "How to read ELMA's feedback. The defaults fit the sandbox; the values that the BZSt uses are unknown.",
      ),
  })
  .refine((section) => !section.sftp || section.key, { path: ['key'], error: 'elma.sftp needs a key' })
  .optional()
  .describe('The ELMA account at the BZSt. Not needed if you only convert accounts.');

export type ElmaSettings = NonNullable<z.output<typeof elma>>;
