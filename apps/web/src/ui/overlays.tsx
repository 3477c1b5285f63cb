import { createContext, use, useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import { Icon } from './icon.js';

const TOAST_MS = 8000;

interface Overlays {
  readonly open: (dialog: ReactElement) => void;
  /** Closes the dialog that was open at this render, so a step that ends late leaves a newer one alone. */
  readonly close: () => void;
  readonly isOpen: boolean;
  /** Says in passing that something has worked. Failures stay on the page instead. */
  readonly announce: (text: string) => void;
}

const OverlayContext = createContext<Overlays | null>(null);

export function useOverlays(): Overlays {
  const overlays = use(OverlayContext);
  if (!overlays) throw new Error('there are no overlays outside the shell');
  return overlays;
}

/** Holds the one open dialog, which thus outlives the row that opened it. */
export function OverlayHost({ children }: { children: ReactNode }): ReactElement {
  const [dialog, setDialog] = useState<ReactElement>();
  const [toast, setToast] = useState<{ text: string }>();
  const { pathname } = useLocation();
  const overlays = useMemo(
    (): Overlays => ({
      open: setDialog,
      close: () => setDialog((current) => (current === dialog ? undefined : current)),
      isOpen: dialog !== undefined,
      announce: (text) => setToast({ text }),
    }),
    [dialog],
  );

  useEffect(() => () => setDialog(undefined), [pathname]);
  useEffect(() => {
    const timer = setTimeout(() => setToast(undefined), TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  return (
    <OverlayContext value={overlays}>
      {children}
      {dialog}
      <div role="status">
        {toast && (
          <p className="toast">
            <Icon name="good" /> {toast.text}
          </p>
        )}
      </div>
    </OverlayContext>
  );
}
