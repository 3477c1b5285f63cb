import type { ReactElement } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { OverviewPage } from './overview/overview-page.js';
import { MissingPage } from './shell/missing-page.js';

export function Pages(): ReactElement {
  return (
    <Routes>
      <Route path="/" element={<OverviewPage />} />
      <Route path="/login" element={<Navigate to="/" replace />} />
      <Route path="*" element={<MissingPage />} />
    </Routes>
  );
}
