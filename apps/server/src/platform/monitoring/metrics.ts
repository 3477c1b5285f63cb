import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Log } from '../log/log.js';
import { Diagnostics, type Figure } from './diagnostics.js';

/** The figures come from the tables and are the same on every node. The rest is this node's own. */
@Injectable()
export class Metrics {
  readonly contentType: string = Registry.PROMETHEUS_CONTENT_TYPE;

  private readonly steps = new Counter({
    name: 'ibanwerk_steps_total',
    help: 'Steps that this node took.',
    labelNames: ['worker', 'outcome'],
    registers: [],
  });

  private readonly durations = new Histogram({
    name: 'ibanwerk_step_duration_seconds',
    help: 'How long they took.',
    labelNames: ['worker'],
    buckets: [0.1, 1, 10, 60, 600],
    registers: [],
  });

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly log: Log,
  ) {}

  countStep(worker: string, outcome: string, seconds: number): void {
    this.steps.inc({ worker, outcome });
    this.durations.observe({ worker }, seconds);
  }

  /** A figure that cannot be read is left out, never shown as 0 or with an old value. */
  async text(): Promise<string> {
    const registry = new Registry();
    const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers: [registry] });
    registry.registerMetric(this.steps);
    registry.registerMetric(this.durations);
    gauge('process_resident_memory_bytes', 'Resident memory.').set(process.memoryUsage.rss());
    gauge('process_start_time_seconds', 'When this node started.').set(performance.timeOrigin / 1000);
    const unread = gauge('ibanwerk_unread_figures', 'Figures that could not be read from the database.');
    for (const figure of this.diagnostics.figures) {
      try {
        registry.registerMetric(await gaugeOf(figure));
      } catch (error) {
        unread.inc();
        this.log.error('could not read a figure', error, { figure: figure.name });
      }
    }
    return registry.metrics();
  }
}

async function gaugeOf(figure: Figure): Promise<Gauge> {
  const { name, help, label = 'name' } = figure;
  const read = await figure.read();
  const labelNames = typeof read === 'number' ? [] : [label];
  const gauge = new Gauge({ name: `ibanwerk_${name}`, help, labelNames, registers: [] });
  if (typeof read === 'number') gauge.set(read);
  else for (const [key, value] of Object.entries(read)) gauge.set({ [label]: key }, value);
  return gauge;
}
