import { ReportLookup, type ReportCourse } from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { stepLines } from '../../terminal/manual-step.js';
import { Exit, print, printError, printJson } from '../../terminal/output.js';

export function show(name: string, options: ServiceOptions): Promise<void> {
  return withService(options, async (service) => {
    const course = await service.get(ReportLookup).courseOf(commandActor(), name);
    if (!course) {
      printError(`report ${name}: there is no such report`);
      process.exitCode = Exit.refused;
    } else if (options.json) printJson(course);
    else for (const line of linesOf(course)) print(line);
  });
}

function linesOf(course: ReportCourse): string[] {
  const { id, state, steps, importId, importedBy, formerDeliveries, deliveryId, successorId } = course;
  const left = formerDeliveries.map(({ id: delivery, withdrawn, by, cause, reason }) => {
    const ending = withdrawn ? `was withdrawn by ${by}` : 'failed';
    return `was in delivery ${delivery}, which ${ending}: ${reason === null ? cause : JSON.stringify(reason)}`;
  });
  const lines = [
    ...(steps.length > 0 ? steps.flatMap(stepLines) : [`came with import ${importId}, by ${importedBy}`]),
    ...left,
    ...(deliveryId ? [`is in delivery ${deliveryId}`] : []),
    ...(successorId ? [`is followed by report ${successorId}`] : []),
  ];
  return [`Report ${id} is ${state}.`, ...lines.map((line) => `  ${line}`)];
}
