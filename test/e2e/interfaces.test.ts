// What users program against. A line that leaves a snapshot or changes is a break; a new line is not.
import { readFileSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('the command line', async () => {
  const { createProgram } = await import(packagePath('dist/apps/cli/src/program.js'));
  const describe = (command, path) => [
    `${path} ${command.usage()}`,
    ...command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
      [
        `  ${flags}`,
        mandatory && 'required',
        argChoices?.join('|'),
        defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
      ]
        .filter(Boolean)
        .join('; '),
    ),
    ...command.commands.flatMap((sub) => describe(sub, `${path} ${sub.name()}`)),
  ];
  const lines = describe(await createProgram(), 'ibanwerk');
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('../snapshots/command-line.txt');
});

const { exports } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const libs = Object.entries(exports)
  .filter(([, target]) => target.types)
  .map(([path, target]) => ({ name: path.slice(2), types: packagePath(target.types) }));
const program = ts.createProgram(
  libs.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, types: [] },
);

test.each(libs)('the exports of ibanwerk/$name', async ({ name, types }) => {
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(
      (symbol) =>
        (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations,
    )
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .map((text) => text.replace(/^ +private (?!constructor).*\n/gm, '').replace(/^export (declare )?/, ''));
  await expect(`${declarations.join('\n')}\n`).toMatchFileSnapshot(`../snapshots/exports-${name}.txt`);
});
