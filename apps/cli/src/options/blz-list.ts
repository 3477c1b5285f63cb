import { InvalidArgumentError } from 'commander';
import { parseBlz } from 'ibanwerk/accounts';

/** For an option that takes BLZ separated by commas, and may be repeated. */
export function blzList(text: string, earlier: string[] = []): string[] {
  const list = text.split(/[,;]/).map(parseBlz);
  if (list.some(Number.isNaN)) throw new InvalidArgumentError('A BLZ has eight digits.');
  return [...earlier, ...list.map(String)];
}
