import { createContext } from 'react';
import type { Ask } from '../api/client.js';

export type Search = Ask<'searchPeople'>['body'];

/** The last search stays in memory only: in the URL or the history it would put a person's data on disk. */
export const SearchContext = createContext<{ search?: Search; setSearch?: (search: Search) => void }>({});
