import { Controller } from '@nestjs/common';
import { safeFileName } from 'ibanwerk/files';
import { streamOf } from '../../platform/http/download.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { Evidence } from './evidence.service.js';

@Controller()
export class EvidenceController {
  constructor(private readonly evidence: Evidence) {}

  @Endpoint('getEvidence')
  async download({ caller, query }: Call<'getEvidence'>): Promise<Reply<'getEvidence'>> {
    const { from, to, reporterId } = query;
    const write = await this.evidence.start(caller.username, query, caller.tokenId);
    return {
      name: `${safeFileName(['ibanwerk-nachweis', reporterId, `${from}_${to}`].filter(Boolean).join('-'))}.zip`,
      mediaType: 'application/zip',
      content: streamOf(write),
    };
  }
}
