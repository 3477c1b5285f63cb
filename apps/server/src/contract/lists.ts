import { z } from 'zod';
import type { Role } from './roles.js';
import type { Limited } from './route.js';
import { count, language } from './values.js';

const paging = {
  cursor: z
    .string()
    .regex(/^\d{1,18}(-\d{1,18})?$/, 'expected a cursor of this list')
    .optional()
    .describe('`nextCursor` of the page before'),
  limit: z.coerce.number<number>().int().min(1).max(200).default(50),
  total: z
    .enum(['true'])
    .optional()
    .describe('Also count the items of all pages. In a list of millions, that can take seconds'),
};

export const EXPORT_MEDIA_TYPES = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const exporting = {
  format: z.enum(['csv', 'xlsx']),
  language: language.optional().meta({
    default: 'de',
    description: 'Of headings and texts. Codes such as `dismissed` become words only if `de` is stated',
  }),
};

export type Paging = z.output<z.ZodObject<typeof paging>>;
export type Exporting = z.output<z.ZodObject<typeof exporting>>;

export interface Page<T> {
  items: T[];
  /** Null on the last page. */
  nextCursor: string | null;
  /** Only if it was asked for. */
  total?: number;
}

interface List<Filter extends z.ZodRawShape, Item extends z.ZodType> {
  readonly path: string;
  readonly summary: string;
  readonly roles: readonly Role[];
  readonly limited: Limited;
  readonly filter: Filter;
  readonly item: Item;
}

export interface ListRoute<Query extends z.ZodRawShape, Response> {
  readonly method: 'GET';
  readonly path: string;
  readonly summary: string;
  readonly roles: readonly Role[];
  readonly limited: Limited;
  readonly query: z.ZodObject<Query>;
  readonly response: Response;
  readonly mediaTypes?: readonly string[];
}

export function pageRoute<Filter extends z.ZodRawShape, Item extends z.ZodType>(
  list: List<Filter, Item>,
): ListRoute<Filter & typeof paging, z.ZodType<Page<z.output<Item>>, Page<z.input<Item>>>> {
  const { path, summary, roles, limited, filter, item } = list;
  const response = z.object({
    items: z.array(item),
    nextCursor: z.string().nullable(),
    total: count.optional(),
  });
  return {
    method: 'GET',
    path,
    summary,
    roles,
    limited,
    query: z.object({ ...filter, ...paging }),
    response,
  };
}

/** All pages of a list as one file, at `<path>/export`. */
export function exportRoute<Filter extends z.ZodRawShape>(
  list: List<Filter, z.ZodType>,
): ListRoute<Filter & typeof exporting, 'file'> {
  return {
    method: 'GET',
    path: `${list.path}/export`,
    summary: `${list.summary}, as CSV or xlsx (audited)`,
    roles: list.roles,
    limited: list.limited,
    query: z.object({ ...list.filter, ...exporting }),
    response: 'file',
    mediaTypes: Object.values(EXPORT_MEDIA_TYPES),
  };
}
