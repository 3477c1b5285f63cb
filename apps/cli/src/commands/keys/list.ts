import { builtInDirectory, readDirectory, type Directory } from 'ibanwerk/accounts';
import { readRdhFile, type RdhFile, type RdhKey, type RdhUser } from 'ibanwerk/dfue';
import { fileSource, problem, type Problem } from 'ibanwerk/files';
import { optionalPassword, type PasswordOptions } from '../../options/password-file.js';
import { columns, type Row } from '../../terminal/columns.js';
import { Exit, print, printJson, printProblems } from '../../terminal/output.js';

export interface ListOptions extends PasswordOptions {
  readonly blzFile?: string;
  readonly json?: boolean;
}

const GERMANY = '280';
const UNVERIFIED = 'the MAC cannot be checked without the password, so the listed data may have been changed';

export async function listKeys(path: string, options: ListOptions): Promise<void> {
  const file = await readRdhFile(fileSource(path), await optionalPassword(options));
  const directory = options.blzFile
    ? await readDirectory(fileSource(options.blzFile))
    : builtInDirectory(new Date());
  const german = [...file.users, ...file.bankKeys].filter(({ country }) => country === GERMANY);
  const outdated = [...new Set(german.map(({ blz }) => blz))].flatMap((blz) => blzProblems(blz, directory));
  const problems = [...(file.verified ? [] : [problem('warning', 'unverified', UNVERIFIED)]), ...outdated];

  if (options.json) {
    printJson({
      ...file,
      users: file.users.map((user) => ({
        ...user,
        keys: user.keys.map((key) => ({ ...shown(key), pending: key.pending })),
      })),
      bankKeys: file.bankKeys.map((key) => ({
        country: key.country,
        blz: key.blz,
        name: key.name,
        ...shown(key),
      })),
      problems,
    });
  } else {
    print(formatFile(file));
  }
  printProblems(path, problems);
  if (outdated.length > 0) process.exitCode = Exit.attention;
}

function blzProblems(blz: string, directory: Directory): Problem[] {
  const bank = /^\d{8}$/.test(blz) ? directory.find(Number(blz)) : undefined;
  const warning = (code: string, text: string): Problem[] => [
    problem('warning', code, `the BLZ ${blz} ${text}`),
  ];
  if (bank?.successor) return warning('blz-replaced', `has been replaced by ${bank.successor}`);
  if (bank?.deleted || bank?.deletionAnnounced)
    return warning('blz-deleted', 'is being deleted, and has no successor');
  if (bank) return [];
  const hint = 'an edition of the directory that still lists it (--blz-file) may name its successor';
  return warning('blz-unknown', `is not in use according to ${directory.name}; ${hint}`);
}

/** Names each field, so that no key material gets into the output. */
function shown({ use, number, version, bits, letterHash }: RdhKey): object {
  return { use, number, version, bits, letterHash };
}

function formatFile({ profile, verified, changedAt, users, bankKeys }: RdhFile): string {
  const row = (blz: string, owner: string, key: RdhKey, remark: string = ''): Row => [
    ...[blz, owner, key.use, key.number, key.version, key.bits, key.letterHash, remark],
  ];
  const keys = [
    ['BLZ', 'Owner', 'Use', 'Number', 'Version', 'Bits', 'Hash of the INI letter', ''],
    ...users.flatMap(({ blz, userId, keys }) =>
      keys.map((key) => row(blz, `user ${userId}`, key, key.pending ? 'not yet sent to the bank' : '')),
    ),
    ...bankKeys.map((key) => row(key.blz, `bank ${key.name}`, key)),
  ];
  const heading = `${profile} key file, last changed ${changedAt}. The MAC ${verified ? 'is right' : 'was NOT checked'}.`;
  return [heading, ...users.map(formatUser), columns(keys)].join('\n\n');
}

function formatUser(user: RdhUser): string {
  const rows = [
    ['Customer ID:', user.customerId],
    ['System ID:', user.systemId],
    ['Server:', user.address],
    ['Signature counter:', user.signatureCounter],
    ['Status:', user.status.join(', ')],
    ['Keys:', user.keys.length],
  ];
  const heading = `User ${user.userId} at ${user.blz} ${user.bankName}`.trimEnd();
  return `${heading}\n${columns(
    rows.filter(([, value]) => value !== ''),
    '  ',
  )}`;
}
