// Only the extended directory names a bank's IBAN rule. Without it, the BLZ or the BIC gives most rules away.
import type { Bank } from '../directory/directory.js';
import { numbers } from './tables/numbers.js';

/** Rules that belong to a few BLZ, with their versions, as in September 2025. */
const BLZ_OF_RULE: Readonly<Record<string, string>> = {
  // Exceptions from the families below.
  '000000': '12070070 12070088 50040084 50040087 50070050-50070065 76020099',
  '000100': `
    10060198 25190088 30150001 35451460 35451775 36060192 38010053 39160191 40150001 40351220 47000000
    47460028 50030000 50030600 50040033 50230800 51430400 52410300 52410310 52411000 52411010 55150098
    55160195 58560294 60050009 60069669 67291900 70011900 70012000 70013010 70015000 70015015 70015025
    70015035 70030014 70030300 72030260 73311600 82060197`,
  '000400': '10050000',
  '000600': '70150000',
  '000700': '37050198',
  '001001': '50050201 50050222',
  '001100': '32050000',
  '001201': '50850049',
  '001301': '40050000 44050000',
  '001501': '37060193 37060194',
  '001600': '37160087',
  '001700': '38060186',
  '001800': '39060180',
  '002101': '36020030',
  '002200': '43060967',
  '002300': '26590025',
  '002400': '36060295',
  '002600': '35060190 35060199',
  '002700': '32060362',
  '002800': '25050299',
  '003301': '70020270',
  '003400': '60020290',
  '003501': '79020076',
  '003600': '21050000',
  '003700': '20110700',
  '003800': '25090300 26691213 28591579',
  '004100': '62220000',
  '004400': '68050101',
  '004600': '25020600',
  '004901': '30060010 40060000 57060000',
  '005000': '28252760',
  '005100': '60050101',
  '005300': '55050000 60020030 60050000 66020020 66050000 86050000',
  '005700': '50810900',
};

const RULE_OF_BLZ = new Map(
  Object.entries(BLZ_OF_RULE).flatMap(([rule, list]) => numbers(list).map((blz) => [blz, rule] as const)),
);

interface Family {
  readonly bic: RegExp;
  readonly blz: RegExp;
  readonly rule: string;
}

/** Banks with many BLZ, and new ones now and then. Both patterns must fit. */
const FAMILIES: readonly Family[] = [
  { bic: /^(COBA|DRES)DE/, blz: /^...[48]/, rule: '000503' },
  { bic: /^BHFBDE/, blz: /^...20/, rule: '000800' },
  { bic: /^DAAEDE/, blz: /^/, rule: '001400' },
  { bic: /^(DEUT|NORS)DE/, blz: /^/, rule: '002002' },
  { bic: /^(SOGE|SGSS)DE/, blz: /^512108/, rule: '002900' },
  // Hamburg (the former Vereins- und Westbank) and the settlement BLZ follow the standard.
  { bic: /^HYVEDE/, blz: /^(?!20[07]300)/, rule: '003200' },
  { bic: /^OLBODE/, blz: /^2/, rule: '003900' },
  { bic: /^MARKDE/, blz: /^/, rule: '004201' },
  { bic: /^SCFBDE/, blz: /^...33300/, rule: '004700' },
];

/** Rule and version, as the extended directory would most likely state them. */
export function inferRule({ blz, bic, method }: Bank): string {
  const listed = RULE_OF_BLZ.get(blz);
  if (listed) return listed;
  const rule = FAMILIES.find((family) => family.bic.test(bic ?? '') && family.blz.test(String(blz)))?.rule;
  // Both groups have technical BLZ without check digits, which follow the standard.
  const technical = method === '09' && (rule === '002002' || rule === '003200');
  return rule && !technical ? rule : '000000';
}

/** The BLZ under rule 0005 whose accounts have no check digit, as in September 2025. */
const WITH_METHOD_09 = new Set(
  numbers(`
    10040010 10040060-10040063 10080085-10080087 10080089 10089260 10089999 20040020 20040060-20040063
    20080085-20080089 20080091-20080095 20089200 21089201 23089201 25040060 25040061 25080085 25089220
    26589210 26989221 27089221 29040060 29040061 29089210 30040060-30040063 30080080-30080089 30089300
    30089302 31040060 31040061 33080001 33080085-33080088 35080085-35080089 36040060 36040061 36080085
    36089321 37040037 37040060 37040061 37080085-37080095 37080098 37089340 37089342 40080085 44040060
    44040061 44080085 44089320 44580085 47840080 48040060 48040061 48089350 50040050 50040060-50040063
    50080077 50080086-50080089 50080091 50089400 50580085 50680085 50880085 50880086 51080085 51080086
    51089410 51380085 52080085 55040060 55040061 55080085 55080086 60040060 60040061 60080085-60080088
    60089450 63080085 67040060 67040061 67080085 67080086 67089440 68080085 68080086 69440060
    70040060-70040063 70040070 70080085-70080088 70089470 70089472 76040060 76040062 76080055 76080085
    76080086 76089480 76089482 79080085 79589402 85040060 85040061 85080085 85080086 85089270 86040060
    86040061 86080085 86080086 86089280`),
);

/** Rules 0005 and 0020 need the method to tell whether a sub-account is missing. Other methods are not guessed. */
export function inferMethod({ blz }: Bank, rule: string): string | null {
  if (rule === '0020') return blz === 76026000 ? 'C7' : '63';
  if (rule !== '0005') return null;
  if (WITH_METHOD_09.has(blz)) return '09';
  return String(blz)[3] === '4' ? '13' : '76';
}
