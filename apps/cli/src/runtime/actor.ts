import { userInfo } from 'node:os';

/** The actor of a command: who is logged in to the machine. */
export function commandActor(): string {
  try {
    return `cli:${userInfo().username}`;
  } catch {
    // A container may run under a number that has no name.
    return `cli:${process.getuid?.()}`;
  }
}
