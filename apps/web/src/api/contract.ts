// The UI's one door to the server's code.
import './jitless.js';

export * from '../../../server/src/contract/index.js';
