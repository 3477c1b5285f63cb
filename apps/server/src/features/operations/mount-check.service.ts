import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { MountMarkers } from '../../platform/inbox/mount-markers.js';
import { Diagnostics, type CheckResult } from '../../platform/monitoring/diagnostics.js';

/** The line of `doctor` that notices a share which is not mounted. */
@Injectable()
export class MountCheck implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly markers: MountMarkers,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    this.diagnostics.addCheck({ name: 'mounts', run: () => this.check() });
  }

  private async check(): Promise<CheckResult> {
    const unmarked: string[] = [];
    for (const folder of this.markers.folders)
      if (!(await this.markers.assertMounted(this.database.manager, folder))) unmarked.push(folder);
    const message =
      unmarked.length > 0
        ? `no marker file yet in ${unmarked.join(' and ')}`
        : 'inbox and outbox have their marker files';
    return { status: 'ok', message };
  }
}
