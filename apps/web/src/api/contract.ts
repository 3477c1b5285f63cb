// The UI's one door to the server's code.
import './jitless.js';

export * from '../../../server/src/api/contract/index.js';
