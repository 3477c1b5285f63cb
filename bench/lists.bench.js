// Converts the same invented accounts as IBANHIN CSV, as a CSV list, and as an xlsx list with inline and with shared
// strings. IBANWERK_BENCH_ROWS and IBANWERK_BENCH_RUNS make a short trial.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { Converter, readDirectory } from 'ibanwerk/accounts';
import { fileSource, packagePath } from 'ibanwerk/files';
import { CLI, inTurns, measure, scratch, target } from './measure.js';

const ROWS = Number(process.env.IBANWERK_BENCH_ROWS ?? 1_000_000);
const RUNS = Number(process.env.IBANWERK_BENCH_RUNS ?? 3);
const DIRECTORY = packagePath('examples/blz-sample.txt');
const BLZ = 37040044;
const NAMES = ['Jörg Müller', 'Änne Schäfer', 'Jürgen Weiß', 'Erika Größe'];
const HEADER = ['Name', 'BLZ', 'Kontonummer'];

const converter = new Converter(await readDirectory(fileSource(DIRECTORY)));
const rows = [];
for (let account = 100_000_000; rows.length < ROWS; account += 100)
  if (converter.convertNumbers(BLZ, account).hasIban)
    rows.push([`${NAMES[rows.length % NAMES.length]} ${rows.length}`, BLZ, account]);

function xlsx(count, shared) {
  const OPEN_XML = 'http://schemas.openxmlformats.org';
  const main = `xmlns="${OPEN_XML}/spreadsheetml/2006/main"`;
  const related = `${OPEN_XML}/officeDocument/2006/relationships`;
  const link = (type, part) => `<Relationship Id="${type}" Type="${related}/${type}" Target="${part}"/>`;
  const links = (xml) =>
    `<Relationships xmlns="${OPEN_XML}/package/2006/relationships">${xml}</Relationships>`;
  const strings = [];
  const cell = (value, address) => {
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    if (!shared) return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
    return `<c r="${address}" t="s"><v>${strings.push(`<si><t>${value}</t></si>`) - 1}</v></c>`;
  };
  const data = [HEADER, ...rows.slice(0, count)].map(
    (cells, at) =>
      `<row r="${at + 1}">${cells.map((value, column) => cell(value, 'ABC'[column] + (at + 1))).join('')}</row>`,
  );
  const parts = {
    '_rels/.rels': links(link('officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${related}"><sheets><sheet name="Liste" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links(
      link('worksheet', 'sheet.xml') + link('sharedStrings', 'strings.xml'),
    ),
    'xl/sheet.xml': `<worksheet ${main}><sheetData>${data.join('')}</sheetData></worksheet>`,
    'xl/strings.xml': `<sst ${main}>${strings.join('')}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 3,
  });
}

/** Saves the input, and returns a run that converts it. */
function contender(name, content, records) {
  const path = join(scratch, name);
  writeFileSync(path, content, 'latin1');
  const args = [
    CLI,
    'convert',
    path,
    '--blz-file',
    DIRECTORY,
    '--out',
    join(scratch, 'out'),
    '--force',
    '--json',
  ];
  return () => {
    const run = measure(process.execPath, args);
    if (JSON.parse(run.stdout).records !== records) throw new Error(`${name} lost records.`);
    return run;
  };
}

const record = ([name, blz, account]) => `"DE";;"${name}";;;${blz};${account};;;;;\r\n`;
const tenth = Math.floor(ROWS / 10);
const runs = inTurns(RUNS, {
  ibanhin: contender('IBANHIN.csv', rows.map(record).join(''), ROWS),
  csv: contender('list.csv', [HEADER, ...rows].map((cells) => `${cells.join(';')}\r\n`).join(''), ROWS),
  inline: contender('inline.xlsx', xlsx(ROWS, false), ROWS),
  'inline, a tenth': contender('inline-tenth.xlsx', xlsx(tenth, false), tenth),
  shared: contender('shared.xlsx', xlsx(ROWS, true), ROWS),
  'shared, a tenth': contender('shared-tenth.xlsx', xlsx(tenth, true), tenth),
});

console.log(`${ROWS} rows, the median of ${RUNS} runs`);
for (const [name, { seconds, cpuSeconds, megabytes }] of Object.entries(runs))
  console.log(
    `${name.padEnd(16)} ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} CPU s, ${Math.round(megabytes)} MB`,
  );

function within(most, name, other, description) {
  const ratio = runs[name].seconds / runs[other].seconds;
  target(`${description}: at most ${most} times (${ratio.toFixed(1)})`, ratio <= most);
}

within(3, 'csv', 'ibanhin', 'a CSV list against IBANHIN CSV');
for (const strings of ['inline', 'shared']) {
  const list = `an xlsx list with ${strings} strings`;
  const { megabytes } = runs[strings];
  within(30, strings, 'ibanhin', `${list} against IBANHIN CSV`);
  within(11, strings, `${strings}, a tenth`, `${list} against a tenth of its rows`);
  target(`${list}: at most 300 MB (${Math.round(megabytes)})`, megabytes <= 300);
}
