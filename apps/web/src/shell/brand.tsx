import type { ReactElement } from 'react';

export function Brand(): ReactElement {
  return (
    <div className="brand">
      <img src="/icon.svg" alt="" width="24" height="24" />
      <span>ibanwerk</span>
    </div>
  );
}
