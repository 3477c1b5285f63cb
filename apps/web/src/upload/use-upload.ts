import { useMutation, type UseMutationOptions, type UseMutationResult } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { Transfer } from '../api/client.js';
import { bytes } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { useSession } from '../session/session.js';
import { FormError } from '../ui/form-error.js';

const t = texts({
  tooLarge: (size: number, limit: number) => [
    `Die Datei ist mit ${bytes(size)} größer als die erlaubten ${bytes(limit)}.`,
    `At ${bytes(size)}, the file is larger than the ${bytes(limit)} allowed.`,
  ],
});

export interface Progress {
  readonly isPending: boolean;
  readonly error: Error | null;
  /** How much of the file has been sent, from 0 to 1. */
  readonly share: number;
  readonly abort: () => void;
}

/** Sends a file, unless it is too large. Closing the tab meanwhile needs a confirmation. */
export function useUpload<Result, Values extends { readonly file: File }>(
  send: (values: Values, transfer: Transfer) => Promise<Result>,
  options?: Omit<UseMutationOptions<Result, Error, Values>, 'mutationFn'>,
): UseMutationResult<Result, Error, Values> & Progress {
  const { uploadLimit } = useSession();
  const [share, setShare] = useState(0);
  const controller = useRef<AbortController>(null);
  const mutation = useMutation({
    ...options,
    mutationFn: async (values: Values) => {
      const { size } = values.file;
      if (size > uploadLimit) throw new FormError(t.tooLarge(size, uploadLimit));
      controller.current?.abort();
      controller.current = new AbortController();
      setShare(0);
      return send(values, { signal: controller.current.signal, onProgress: setShare });
    },
  });

  useEffect(() => {
    if (!mutation.isPending) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [mutation.isPending]);

  return { ...mutation, share, abort: () => controller.current?.abort() };
}
