import { Controller } from '@nestjs/common';
import { ApiError } from '../../platform/http/api-error.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { found } from '../../platform/refusal.js';

@Controller()
export class JobsController {
  constructor(private readonly jobs: Jobs) {}

  @Endpoint('listJobs')
  async list(): Promise<Reply<'listJobs'>> {
    return { items: await this.jobs.list() };
  }

  @Endpoint('runJob')
  async run({ caller, params: { name } }: Call<'runJob'>): Promise<Reply<'runJob'>> {
    if (!this.jobs.has(name)) throw new ApiError('not-found');
    await this.jobs.trigger(name, caller.username);
    return found((await this.jobs.list()).find((job) => job.name === name));
  }
}
