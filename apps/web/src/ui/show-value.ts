import { date, writtenDay } from '../i18n/format.js';

const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;

/** A finding's parameter or an audit entry's detail, which may be any JSON. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') return INSTANT.test(value) ? date(value, 'minute') : writtenDay(value);
  if (Array.isArray(value)) return value.map(showValue).join(', ');
  return value === null ? '' : JSON.stringify(value);
}
