import { basename, join } from 'node:path';
import { exchangeFolder } from '../../settings/folders.js';
import type { Settings } from '../../settings/settings.js';

/** Whose files these are, and for what: a customer's conversions or a reporter's reports. */
export interface Box {
  readonly area: string;
  readonly owner: string;
}

function folder(settings: Settings, ...parts: string[]): string {
  if (parts.some((part) => part !== basename(part) || part.startsWith('.'))) {
    throw new RangeError('An inbox or outbox is named by a plain folder name.');
  }
  return join(exchangeFolder(settings), ...parts);
}

export function inboxFolder(settings: Settings, area: string = '', owner: string = ''): string {
  return folder(settings, 'inbox', area, owner);
}

export function outboxFolder(settings: Settings, area: string = '', owner: string = ''): string {
  return folder(settings, 'outbox', area, owner);
}
