import {
  DFUE_TITLES,
  readCustomerLog,
  readEncryptedHeader,
  readPublicKeyFile,
  readSignatureFile,
  recogniseDfueFile,
  type DfueKind,
  type LoggedOrder,
  type Signature,
} from 'ibanwerk/dfue';
import { InputError, ProblemList, type Problem, type Source } from 'ibanwerk/files';

/** The label of the one fact that is a hash. */
export const LETTER_HASH = 'Hash of the INI letter';

interface Content {
  readonly count: number;
  readonly facts: Record<string, string | number | null>;
  readonly problems?: readonly Problem[];
  readonly omittedProblems?: number;
  readonly orders?: readonly LoggedOrder[];
}

const MAX_NOTICES = 200;

/** Null for a file that is none of the DFÜ files. */
export async function inspectDfueFile(
  source: Source,
): Promise<(Content & { format: string; title: string }) | null> {
  const kind = await recogniseDfueFile(source);
  if (!kind) return null;
  if (kind === 'rdh-keys') {
    // The service keeps each file that it has inspected, and must not keep private keys.
    const message = 'this is an RDH key file, which holds private keys; read it with "ibanwerk keys list"';
    throw new InputError(source.name, 'key-file', message);
  }
  const named = { format: `dfue-${kind}`, title: DFUE_TITLES[kind] };
  try {
    return { ...named, ...(await READERS[kind](source)) };
  } catch (error) {
    if (!(error instanceof InputError) || ['limit', 'bad-gzip'].includes(error.problem.code)) throw error;
    return { ...named, count: 0, facts: {}, problems: [error.problem] };
  }
}

const READERS: Record<Exclude<DfueKind, 'rdh-keys'>, (source: Source) => Promise<Content>> = {
  async signature(source) {
    const signatures = await readSignatureFile(source);
    const facts = Object.fromEntries(signatures.map((one, index) => [`Signature ${index + 1}`, stated(one)]));
    const Verified = 'no; "ibanwerk verify" does that, with the signed file and the keys';
    return { count: signatures.length, facts: { ...facts, Verified } };
  },

  async 'public-key'(source) {
    const { version, role, owner, bits, letterHash, signature } = await readPublicKeyFile(source);
    const facts = {
      Version: version,
      Use: role === 'user' ? 'signing' : 'encryption',
      Owner: `${role} ${owner}`,
      Bits: bits,
      [LETTER_HASH]: letterHash,
      'Signature, not verified': signature && stated(signature),
    };
    return { count: 1, facts };
  },

  async encrypted(source) {
    const { sender, recipient, keyHash, encryptedBytes } = await readEncryptedHeader(source);
    const facts = {
      Version: 'V001',
      Sender: sender,
      Recipient: recipient,
      [LETTER_HASH]: keyHash,
      Content: `${encryptedBytes} bytes, not checked; "ibanwerk decrypt" opens it with the key of that hash`,
    };
    return { count: 0, facts };
  },

  async 'customer-log'(source) {
    const { orders, notices, problems: found } = await readCustomerLog(source);
    const facts: Content['facts'] = {};
    for (const { outcome } of orders)
      facts[`Outcome ${outcome}`] = Number(facts[`Outcome ${outcome}`] ?? 0) + 1;
    for (const { line, text } of notices.slice(0, MAX_NOTICES)) facts[`Notice in line ${line}`] = text;
    if (notices.length > MAX_NOTICES) facts['Further notices'] = notices.length - MAX_NOTICES;
    const problems = new ProblemList();
    found.forEach((one) => problems.add(one));
    return {
      count: orders.length,
      facts,
      orders,
      problems: problems.kept,
      omittedProblems: problems.omitted,
    };
  },
};

function stated({ version, userId, orderType, fileName, signedAt }: Signature): string {
  const parts = [
    version,
    `user ${userId}`,
    `order type ${orderType}`,
    fileName && `file ${fileName}`,
    signedAt,
  ];
  return parts.filter(Boolean).join(', ');
}
