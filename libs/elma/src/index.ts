export * from './envelope.js';
export * from './feedback.js';
export * from './file-names.js';
export { parseHostKey, type HostKeyPin } from './host-key.js';
export * from './keys.js';
export * from './sftp-transport.js';
export * from './signature.js';
export * from './transport.js';
