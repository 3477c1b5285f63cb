import { Controller } from '@nestjs/common';
import { ApiError } from '../../platform/http/api-error.js';
import { Endpoint, type Reply } from '../../platform/http/endpoint.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { Health } from './health.service.js';

@Controller()
export class HealthController {
  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
  ) {}

  @Endpoint('getLiveness')
  live(): Reply<'getLiveness'> {
    return { status: 'ok' };
  }

  @Endpoint('getReadiness')
  async ready(): Promise<Reply<'getReadiness'>> {
    if (!(await this.health.ready())) throw new ApiError('unavailable');
    return { status: 'ok' };
  }

  @Endpoint('getMetrics')
  async scrape(): Promise<Reply<'getMetrics'>> {
    const content = [await this.metrics.text()];
    return { name: 'metrics', content, mediaType: this.metrics.contentType, inline: true };
  }
}
