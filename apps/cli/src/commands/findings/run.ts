import {
  ConversionLookup,
  FindingLookup,
  localTime,
  type ConversionDetailView,
  type FindingView,
} from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { causeOf, sourceOf } from '../../terminal/conversion-text.js';
import { Exit, print, printJson, printNote } from '../../terminal/output.js';

export interface Options extends ServiceOptions {
  readonly state: FindingView['state'];
  readonly kind?: string;
  readonly limit: string;
}

export function listFindings(options: Options): Promise<void> {
  return withService(options, async (service) => {
    const { state, kind } = options;
    const { findings, more } = await service
      .get(FindingLookup)
      .list({ state, kind, limit: Number(options.limit) });
    const listed: object[] = [];
    for (const finding of findings) {
      const isConversion = finding.subjectType === 'conversion';
      const conversion = isConversion
        ? await service.get(ConversionLookup).detail(finding.subjectId)
        : undefined;
      listed.push({ ...finding, customer: conversion?.customer, fileName: conversion?.fileName });
      if (!options.json) print(`${textOf(finding, conversion)}\n`);
    }
    if (options.json) printJson(listed);
    else if (findings.length === 0) print(`No ${state} findings.`);
    if (more) printNote('There are more. Raise --limit to see them.');
    if (state === 'open' && findings.length > 0) process.exitCode = Exit.attention;
  });
}

function textOf(finding: FindingView, conversion: ConversionDetailView | undefined): string {
  const { id, kind, severity, raisedAt, subjectType, subjectId, explanation, parameters } = finding;
  const details = Object.entries(parameters)
    .map(([name, value]) => [
      name,
      Array.isArray(value) ? value.join(', ') : typeof value === 'string' ? value : JSON.stringify(value),
    ])
    .flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
  const rows = [
    ['Concerns', `${subjectType} ${subjectId}${conversion ? `, ${sourceOf(conversion)}` : ''}`],
    ['Cause', explanation.cause.en],
    ['Details', (conversion && causeOf(conversion)) ?? details.join('; ')],
    ['Next step', explanation.nextStep.en],
  ].filter(([, text]) => text !== '');
  return `Finding ${id}: ${kind} (${severity}), since ${localTime(new Date(raisedAt))}\n${columns(rows, '  ')}`;
}
