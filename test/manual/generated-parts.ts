import { CHECKS, RETURN_CODES } from 'ibanwerk/kowa';
import { ERRORS } from '../../apps/server/src/contract/errors.js';
import * as importRules from '../../apps/server/src/features/reports/import/import.rules.js';
import { REPORT_ACTIONS, REPORT_TRANSITIONS } from '../../apps/server/src/features/reports/report.rules.js';
import {
  FINDING_KINDS,
  RETURNS_AFTER_DISMISSAL,
  explainFinding,
} from '../../apps/server/src/platform/findings/catalogue.js';
import { FEATURE_IMPORTS } from '../../scripts/import-rules.js';
import { commandsPart } from './commands-part.js';
import { code, codes, escaped, table } from './markdown.js';
import { settingsPart } from './settings-part.js';
import { jobs, tables } from './sources.js';

const byName = (one, other) => (one.name < other.name ? -1 : 1);

const RETURNS = { always: 'at each new event', 'if-changed': 'when its details change' };

const plainRules = (rules) =>
  table(
    ['Rule', 'It applies when'],
    rules.map(({ name, when }) => [code(name), when]),
  );

const faultRules = (rules) =>
  table(
    ['Rule', 'Fault', 'It applies when'],
    rules.map(({ name, fault, when }) => [code(name), code(fault), when]),
  );

/** The parts of the manual that are made from the code, by the names that their marks in the pages give. */
export const GENERATED_PARTS = {
  commands: commandsPart,
  settings: settingsPart,
  findings: () =>
    table(
      ['Finding', 'Cause', 'Next step', 'Returns after a dismissal'],
      FINDING_KINDS.toSorted()
        .map(explainFinding)
        .map(({ code: kind, cause, nextStep }) => [
          code(kind),
          escaped(cause.en),
          escaped(nextStep.en),
          RETURNS[RETURNS_AFTER_DISMISSAL[kind]] ?? '',
        ]),
    ),
  'rules-unchanged': () => plainRules(importRules.UNCHANGED),
  'rules-decisions': () => faultRules(importRules.DECISIONS),
  'rules-storno': () => faultRules(importRules.FAULTS_OF_STORNO),
  'rules-report': () => faultRules(importRules.FAULTS_OF_REPORT),
  'rules-known': () => plainRules(importRules.KNOWN),
  checks: () =>
    table(
      ['Check', 'Prevents', 'Cause', 'Next step'],
      Object.entries(CHECKS).map(([name, { draws, cause, nextStep }]) => [
        code(name),
        draws ?? '',
        escaped(cause.en),
        escaped(nextStep.en),
      ]),
    ),
  'return-codes': () =>
    table(
      ['Code', 'Meaning', 'Next step'],
      RETURN_CODES.map((known) => [known.code, escaped(known.meaning.en), escaped(known.nextStep.en)]),
    ),
  'report-transitions': () =>
    table(
      ['Transition', 'From', 'To'],
      Object.entries(REPORT_TRANSITIONS).map(([name, { from, to }]) => [name, codes(from), code(to)]),
    ),
  'report-actions': () =>
    table(
      ['Action', 'For a report that is'],
      Object.entries(REPORT_ACTIONS).map(([name, { states }]) => [name, codes(states)]),
    ),
  'api-errors': () =>
    table(
      ['Status', 'Code', 'Meaning'],
      Object.entries(ERRORS).map(([name, [status, , meaning]]) => [String(status), code(name), meaning]),
    ),
  jobs: () =>
    table(
      ['Job', 'Default schedule', 'What it does'],
      jobs
        .toSorted(byName)
        .map(({ name, schedule, description }) => [code(name), code(schedule), escaped(description)]),
    ),
  tables: () =>
    table(
      ['Table', 'Owner', 'One row is'],
      tables.toSorted(byName).map(({ name, owner, description }) => [code(name), owner, description]),
    ),
  'feature-imports': () =>
    table(
      ['Feature', 'May import'],
      Object.entries(FEATURE_IMPORTS).map(([feature, others]) => [code(feature), codes(others)]),
    ),
};
