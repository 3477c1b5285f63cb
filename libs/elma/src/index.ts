export * from './envelope.js';
export * from './feedback.js';
export * from './file-names.js';
export * from './signature.js';
export * from './transport.js';
