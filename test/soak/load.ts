import { existsSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { inboxFolder, outboxFolder } from '../../apps/server/src/platform/inbox/folders.js';
import { inventedIban, inventedRow, reportsCsv } from '../harness/reports.js';
import type { Site } from '../harness/service.js';

const BEAT_MS = 400;
const ACCOUNTS_PER_FILE = 500;
const REPORTS_PER_FILE = 100;
/** A slow machine gets less, so that the backlog stays small. */
const MOST_OPEN_FILES = 12;

const CUSTOMERS = ['north', 'south'];

const series = (first, count) => Array.from({ length: count }, (_, n) => first + n);

function ibanhinLine(n) {
  const iban = inventedIban(n);
  return `"DE";;A${n};;;${iban.slice(4, 12)};${iban.slice(12)};;;;;\r\n`;
}

/** Plays the systems around the service: they hand in files at a steady beat, and take the answers away. */
export class Load {
  accounts = 0;
  reports = 0;
  readonly files = { conversions: 0, reports: 0 };
  /** Each line of each IBANRUECK file. */
  readonly answers: { reference: string; iban: string; code: string }[] = [];
  readonly receipts: { rows: number; ready: number }[] = [];
  /** The MeldUUIDs in the tables of results. */
  readonly results = [];
  paused = false;
  private skewMs = 0;
  private readonly timer = setInterval(() => this.paused || this.beat(), BEAT_MS);

  constructor(
    private readonly site: Site,
    private readonly reporters: string[],
  ) {
    onTestFinished(() => this.stop());
  }

  stop() {
    clearInterval(this.timer);
  }

  /** From now on, the files are dated an hour ahead and an hour behind by turns. */
  skewFileClock() {
    this.skewMs = 3_600_000;
  }

  /** An answer that was fetched must not come again. */
  fetch() {
    for (const [name, text] of this.take('conversions', CUSTOMERS)) {
      if (!/^IBANRUECK.*\.csv$/.test(name)) continue;
      for (const line of text.trimEnd().split('\r\n')) {
        const cells = line.replaceAll('"', '').split(';');
        this.answers.push({ reference: cells[2], iban: cells[9], code: cells[11] });
      }
    }
    for (const [name, text] of this.take('reports', this.reporters)) {
      if (name.endsWith('.json')) this.receipts.push(JSON.parse(text));
      else for (const line of text.split('\r\n').slice(1, -1)) this.results.push(line.split(';')[3]);
    }
  }

  /** Whatever lies in an inbox or an outbox, hidden or not. */
  leftovers() {
    const areas = ['conversions', 'reports'].flatMap((area) =>
      [inboxFolder, outboxFolder].map((folder) => folder(this.site.settings, area)),
    );
    const owners = [...CUSTOMERS, ...this.reporters];
    return areas
      .filter((folder) => existsSync(folder))
      .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }))
      .filter((path) => !owners.includes(path));
  }

  private beat() {
    this.fetch();
    if (this.accounts - this.answers.length < MOST_OPEN_FILES * ACCOUNTS_PER_FILE) {
      this.handIn(
        'conversions',
        CUSTOMERS,
        series(this.accounts, ACCOUNTS_PER_FILE).map(ibanhinLine).join(''),
      );
      this.accounts += ACCOUNTS_PER_FILE;
    }
    if (this.files.reports - this.receipts.length < MOST_OPEN_FILES) {
      this.handIn(
        'reports',
        this.reporters,
        reportsCsv(series(this.reports, REPORTS_PER_FILE).map((n) => inventedRow(n))),
      );
      this.reports += REPORTS_PER_FILE;
    }
  }

  private handIn(area, owners, content) {
    const n = this.files[area]++;
    const draft = this.site.drop(area, owners[n % owners.length], `file-${n}.csv.tmp`, content);
    const dated = new Date(Date.now() + (n % 4 < 2 ? this.skewMs : -this.skewMs));
    utimesSync(draft, dated, dated);
    renameSync(draft, draft.replace(/\.tmp$/, ''));
  }

  private *take(area, owners) {
    for (const owner of owners) {
      for (const [name, content] of Object.entries(this.site.outbox(area, owner))) {
        rmSync(join(outboxFolder(this.site.settings, area, owner), name));
        yield [name, content.toString()];
      }
    }
  }
}
