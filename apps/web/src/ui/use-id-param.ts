import { useParams } from 'react-router';

/** The `:id` of the page's path. */
export function useIdParam(): string {
  return useParams().id ?? '';
}
