import { UsageError } from 'ibanwerk/files';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';

/** Never from an argument, which others could see in the process list and the shell's history. */
export async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).replace(/^\ufeff|[\r\n]+$/g, '');
  const password = await askUnseen('Password: ');
  if (password !== (await askUnseen('Once more: '))) throw new UsageError('The two passwords differ.');
  return password;
}

export async function askUnseen(prompt: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(prompt);
  try {
    return await new Promise<string>((resolve, reject) => {
      terminal.once('line', resolve).once('close', () => reject(new UsageError('No password was given.')));
    });
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
