import type { Decrypter } from 'age-encryption';
import {
  InputError,
  UsageError,
  decode,
  detectEncoding,
  errorCode,
  readHead,
  type Sink,
  type Source,
} from 'ibanwerk/files';
import { ReadableStream, TransformStream } from 'node:stream/web';

// An encrypted backup is a plain one within the age format (age-encryption.org/v1).

const AGE_SIGNATURE = 'age-encryption.org/';
const ARMOR_SIGNATURE = '-----BEGIN AGE';
const MAX_IDENTITY_BYTES = 1024 * 1024;

/** Gives `write` a sink whose bytes reach `sink` encrypted. */
export type Encryption = <Result>(sink: Sink, write: (plain: Sink) => Promise<Result>) => Promise<Result>;

/** Each recipient can open the file. Throws a UsageError for one that is no public key. */
export async function encryptionFor(recipients: readonly string[]): Promise<Encryption> {
  if (recipients.length === 0) return (sink, write) => write(sink);
  const encrypter = new (await import('age-encryption')).Encrypter();
  for (const [index, recipient] of recipients.entries()) {
    try {
      encrypter.addRecipient(recipient.trim());
    } catch {
      // The key is not quoted, since it may be the secret one.
      throw new UsageError(
        `--recipient: key ${index + 1} is not a public key of age. Such a key starts with age1; "age-keygen -y FILE" prints it.`,
      );
    }
  }
  return async (sink, write) => {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    const writer = writable.getWriter();
    const encrypted = await encrypter.encrypt(readable);
    const storing = (async (): Promise<void> => {
      for await (const chunk of encrypted) await sink.write(chunk);
    })();
    const stopped = storing.catch(() => undefined);
    // A sink that fails, as on a full disk, cancels the stream. The write in hand then fails with the sink's error.
    const withCause = (step: Promise<void>): Promise<void> => step.catch(() => storing).then(() => step);
    try {
      const result = await write({ write: (data) => withCause(writer.write(Buffer.from(data))) });
      await withCause(writer.close());
      await storing;
      return result;
    } catch (error) {
      await writer.abort(error);
      await stopped;
      throw error;
    }
  };
}

/** The backup in `file`, which is decrypted if it is encrypted. `identity` is a file of secret keys, as age-keygen writes it. */
export async function plainBackup(file: Source, identity?: Source): Promise<Source> {
  const head = (await readHead(file, AGE_SIGNATURE.length)).toString('latin1');
  if (head.startsWith(ARMOR_SIGNATURE))
    throw new InputError(
      file.name,
      'armored',
      'the file is in the text form of age; open it with "age --decrypt" first',
    );
  if (head !== AGE_SIGNATURE) return file;
  if (!identity)
    throw new UsageError(`${file.name} is encrypted. Name the file of its secret key with --identity.`);
  const decrypter = await decrypterFor(identity);
  return {
    name: file.name,
    async *open() {
      try {
        for await (const chunk of await decrypter.decrypt(ReadableStream.from(file.open())))
          yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      } catch (error) {
        if (error instanceof InputError || errorCode(error)) throw error;
        throw String(error).includes('no identity matched')
          ? new InputError(
              file.name,
              'wrong-key',
              `the backup is not encrypted for any key in ${identity.name}`,
            )
          : new InputError(file.name, 'damaged', 'the backup is damaged or cut off');
      }
    },
  };
}

async function decrypterFor(identity: Source): Promise<Decrypter> {
  const decrypter = new (await import('age-encryption')).Decrypter();
  const { charset } = await detectEncoding(identity);
  const lines = decode(await readHead(identity, MAX_IDENTITY_BYTES), charset).split(/\r\n?|\n/);
  const keys = [...lines.map((line) => line.trim()).entries()].filter(([, line]) => /^[^#]/.test(line));
  if (keys.length === 0) throw new InputError(identity.name, 'bad-identity', 'the file holds no key');
  for (const [index, key] of keys) {
    try {
      decrypter.addIdentity(key);
    } catch {
      const cause =
        'this is not a secret key of age; such a key starts with AGE-SECRET-KEY- and has no passphrase';
      throw new InputError(identity.name, 'bad-identity', cause, { line: index + 1 });
    }
  }
  return decrypter;
}
