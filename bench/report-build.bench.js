// `report build` of one full ELMA file, beside libxmljs2 validating that very file and doing nothing else.
// Both are whole processes.
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { bundledSchema } from 'ibanwerk/kowa';
import { writeInventedReports } from './invented-reports.js';
import { CLI, inTurns, measure, scratch, target } from './measure.js';

const REPORTS = 50_000;
const RUNS = 9;

// With the options that our own validator gives the parser, so that the peer is as fast as it can be.
const VALIDATE = `
  const { readFileSync } = require('node:fs');
  const [library, file, schemaPath] = process.argv.slice(1);
  const libxml = require(library);
  const schema = libxml.parseXml(readFileSync(schemaPath), { baseUrl: schemaPath });
  process.exit(libxml.parseXml(readFileSync(file), { compact: true }).validate(schema) ? 0 : 1);`;

const table = join(scratch, 'reports.csv');
writeInventedReports(table, REPORTS);

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 3072 });
writeFileSync(join(scratch, 'key.pem'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
const config = join(scratch, 'ibanwerk.yaml');
const example = readFileSync(packagePath('examples/ibanwerk.yaml'), 'utf8');
writeFileSync(config, example.replace('elma:\n', 'elma:\n  key: { file: key.pem }\n'));

const library = createRequire(import.meta.url).resolve('libxmljs2');
const options = ['--config', config, '--blz-file', packagePath('examples/blz-sample.txt'), '--json'];

/** The XML file of the latest build. */
let xml;

const { build, validation } = inTurns(RUNS, {
  build(round) {
    const out = join(scratch, `${round}`);
    const run = measure(process.execPath, [CLI, 'report', 'build', table, '--out', out, ...options]);
    const { reports, files } = JSON.parse(run.stdout);
    if (reports !== REPORTS || files.length !== 2) throw new Error('Not all reports were built and signed.');
    [xml] = files;
    return run;
  },
  validation: () => measure(process.execPath, ['-e', VALIDATE, library, xml, bundledSchema()]),
});

const row = (name, { seconds, cpuSeconds, megabytes }) =>
  console.log(
    `${name.padEnd(44)} ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s CPU, ${megabytes.toFixed(0)} MB`,
  );
row('report build: check, write, validate, sign', build);
row('libxmljs2: parse and validate', validation);
const ratio = build.seconds / validation.seconds;
target(
  `${REPORTS} reports in at most twice the time of their validation: ${ratio.toFixed(2)} times`,
  ratio <= 2,
);
