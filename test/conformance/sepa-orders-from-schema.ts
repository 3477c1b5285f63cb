/** Makes valid SEPA orders from the DK's schema itself, so that no element is tried only because our tables know it. */
import { fileSource, readXml, type XmlElement } from 'ibanwerk/files';

export interface Declaration {
  readonly name: string;
  /** From the root, such as `Document/CstmrCdtTrfInitn/GrpHdr`. */
  readonly path: string;
  readonly optional: boolean;
  readonly isChoice: boolean;
  /** Empty for an element that holds text. */
  readonly children: readonly Declaration[];
}

export interface Node {
  name: string;
  attributes: string;
  text: string;
  children: Node[];
}

/** The declaration of the schema's root element, with all below it. */
export async function readDeclarations(schemaPath: string): Promise<Declaration> {
  const schema = await readXml(fileSource(schemaPath));
  const types = new Map(schema.all('complexType').map((type) => [type.attributes.name, type]));
  const modelOf = (at?: XmlElement): XmlElement | undefined =>
    at?.child('choice') ?? at?.child('sequence', 'choice') ?? at?.child('sequence');
  const declare = (element: XmlElement, above: string): Declaration => {
    const { name = '', type, minOccurs } = element.attributes;
    const content = types.get(type) ?? element.child('complexType');
    const model = modelOf(content?.child('complexContent', 'restriction') ?? content);
    const path = above ? `${above}/${name}` : name;
    const allowed = model?.all('element').filter(({ attributes }) => attributes.maxOccurs !== '0') ?? [];
    const children = allowed.map((child) => declare(child, path));
    return { name, path, optional: minOccurs === '0', isChoice: model?.name === 'choice', children };
  };
  return declare(schema.child('element') as XmlElement, '');
}

export const flatten = (declaration: Declaration): Declaration[] => [
  declaration,
  ...declaration.children.flatMap(flatten),
];

/** Invented values, by the end of the path. Any other text is `ABCD`. */
const VALUES: readonly (readonly [RegExp, string])[] = [
  [/CstmrCdtTrfInitn.*PmtMtd$/, 'TRF'],
  [/PmtMtd$/, 'DD'],
  [/NbOfTxs$/, '1'],
  [/(CtrlSum|InstdAmt)$/, '12.50'],
  [/DtTm$/, '2026-03-02T09:30:00'],
  [/(Dt|DtOfSgntr)$/, '2026-03-02'],
  [/BtchBookg$/, 'true'],
  [/AmdmntInd$/, 'false'],
  [/InstrPrty$/, 'NORM'],
  [/(SvcLvl\/Cd|SchmeId.*SchmeNm\/Prtry)$/, 'SEPA'],
  [/CstmrDrctDbtInitn.*LclInstrm\/Cd$/, 'CORE'],
  [/SeqTp$/, 'RCUR'],
  [/ChrgBr$/, 'SLEV'],
  [/CdOrPrtry\/Cd$/, 'SCOR'],
  [/SchmeId.*Othr\/Id$/, 'DE98ZZZ09999999999'],
  [/FinInstnId\/Othr\/Id$/, 'NOTPROVIDED'],
  [/IBAN$/, 'DE46100999100000047118'],
  [/(BICFI|AnyBIC)$/, 'MUSTDEB0XXX'],
  [/LEI$/, 'ERFUNDEN000000000012'],
  [/(Ctry|CtryOfBirth)$/, 'DE'],
  [/Ccy$/, 'EUR'],
];

/** Optional in the schema, since they may stand in the group or in each transaction. */
const ALWAYS = /\/PmtInf\/(PmtTpInf|CdtrSchmeId)$/;

/** The least order that holds the element `target` and all its siblings. */
export function orderWith(root: Declaration, target: string): { document: Node; parent?: Node; node: Node } {
  const nodes = new Map<string, Node>();
  const parentPath = target.replace(/\/?[^/]+$/, '');
  const leadsThere = ({ path }: Declaration): boolean => `${target}/`.startsWith(`${path}/`);
  const build = (declaration: Declaration): Node => {
    const { path, children, isChoice } = declaration;
    const chosen = isChoice
      ? [children.find(leadsThere) ?? children[0]]
      : children.filter(
          (child) => !child.optional || leadsThere(child) || path === parentPath || ALWAYS.test(child.path),
        );
    const node = { ...leastOf(declaration), children: chosen.map(build) };
    nodes.set(path, node);
    return node;
  };
  return { document: build(root), parent: nodes.get(parentPath), node: nodes.get(target) as Node };
}

function leastOf({ name, path, children }: Declaration): Node {
  const text = children.length > 0 ? '' : (VALUES.find(([end]) => end.test(path))?.[1] ?? 'ABCD');
  return { name, attributes: name === 'InstdAmt' ? ' Ccy="EUR"' : '', text, children: [] };
}

export const serialize = ({ name, attributes, text, children }: Node): string =>
  `<${name}${attributes}>${text}${children.map(serialize).join('')}</${name}>`;
