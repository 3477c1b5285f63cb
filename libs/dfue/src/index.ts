export * from './customer-log.js';
export * from './encrypted-file.js';
export type { LogMessage, OrderOutcome } from './log-messages.js';
export { readPublicKeyFile, type PublicKeyFile } from './public-key-file.js';
export * from './rdh-file.js';
export { DFUE_TITLES, recogniseDfueFile, type DfueKind } from './recognise.js';
export { publicKeyObject, type RsaPrivateKey, type RsaPublicKey } from './rsa.js';
export { readSignatureFile, type Signature, type SignatureVersion } from './signature-file.js';
export * from './verification.js';
