// Finds the problem codes in the source: every text that is given to a parameter or a property named `code`.
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Return codes, status codes and the codes of system errors look different. */
const PROBLEM_CODE = /^[a-z][a-z\d]*(-[a-z\d]+)*(-\*)?$/;

const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: [],
  strict: true,
};

function sourceFiles(folder: string) {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(^|\/)src\/.*(?<!\.test|\.fixture)\.ts$/.test(name))
    .map((name) => join(ROOT, folder, name));
}

/** Loads only our own code. The types of packages would take most of the time, and hold no problem code. */
function programOf(files: string[]) {
  const host = ts.createCompilerHost(OPTIONS);
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) => {
      const library = /^ibanwerk\/(\w+)$/.exec(text)?.[1];
      const file = library
        ? join(ROOT, 'libs', library, 'src/index.ts')
        : join(from, '..', text.replace(/js$/, 'ts'));
      return {
        resolvedModule: files.includes(file) ? { resolvedFileName: file, extension: '.ts' } : undefined,
      };
    });
  return ts.createProgram(files, OPTIONS, host);
}

const isCode = (name: ts.Node | undefined) =>
  name !== undefined && ts.isIdentifier(name) && name.text === 'code';

/** Asking for the type of every function would take twice as long. */
const mayBeCode = (argument: ts.Expression) =>
  ts.isStringLiteral(argument)
    ? PROBLEM_CODE.test(argument.text)
    : !(
        ts.isFunctionLike(argument) ||
        ts.isObjectLiteralExpression(argument) ||
        ts.isArrayLiteralExpression(argument) ||
        ts.isNumericLiteral(argument)
      );

/** The expressions within `node` that become a `code`. */
function codesGivenBy(node: ts.Node, checker: ts.TypeChecker): ts.Expression[] {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    if (!node.arguments?.some(mayBeCode)) return [];
    const signatures = checker.getTypeAtLocation(node.expression);
    const [signature] = [...signatures.getCallSignatures(), ...signatures.getConstructSignatures()];
    const argument = node.arguments?.[signature?.parameters.findIndex(({ name }) => name === 'code') ?? -1];
    return argument ? [argument] : [];
  }
  if (ts.isShorthandPropertyAssignment(node)) return isCode(node.name) ? [node.name] : [];
  const declares = ts.isPropertyAssignment(node) || ts.isParameter(node) || ts.isVariableDeclaration(node);
  return declares && isCode(node.name) && node.initializer ? [node.initializer] : [];
}

const textsOf = (type: ts.Type) =>
  (type.isUnion() ? type.types : [type]).flatMap((one) => (one.isStringLiteral() ? [one.value] : []));

/** Each code, with the files that name it. A code that is put together at run time is given as `prefix-*`. */
export function findProblemCodes(folders: string[]) {
  const files = folders.flatMap(sourceFiles);
  const program = programOf(files);
  const checker = program.getTypeChecker();
  const codes = new Map<string, Set<string>>();

  function note(value: ts.Expression, file: string) {
    if (ts.isBinaryExpression(value)) return [value.left, value.right].forEach((side) => note(side, file));
    if (ts.isConditionalExpression(value))
      return [value.whenTrue, value.whenFalse].forEach((arm) => note(arm, file));
    const texts = ts.isTemplateExpression(value)
      ? [`${value.head.text}*`]
      : textsOf(checker.getTypeAtLocation(value));
    for (const text of texts.filter((one) => PROBLEM_CODE.test(one)))
      codes.set(text, (codes.get(text) ?? new Set<string>()).add(file));
  }

  for (const file of files) {
    const visit = (node: ts.Node) => {
      for (const value of codesGivenBy(node, checker)) note(value, relative(ROOT, file));
      ts.forEachChild(node, visit);
    };
    visit(program.getSourceFile(file));
  }
  return codes;
}
