import type { Settings } from '../../../settings/settings.js';
import type { Channel } from './channel.js';
import { mailChannel } from './mail.js';
import { webhookChannel } from './webhook.js';

export function channelsOf({ alerts: { mail, webhook }, network }: Settings): Channel[] {
  return [
    ...(mail ? [mailChannel(mail, network)] : []),
    ...(webhook ? [webhookChannel(webhook, network)] : []),
  ];
}
