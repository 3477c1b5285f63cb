import type { ComponentType, ReactElement } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { AccountPage } from './access/account-page.js';
import { TokensPage } from './access/tokens-page.js';
import { UsersPage } from './access/users-page.js';
import type { RouteName } from './api/contract.js';
import { AuditPage } from './audit/audit-page.js';
import { AuditCheckPage } from './audit/check-page.js';
import { CheckPage } from './conversions/check-page.js';
import { ConversionPage } from './conversions/conversion-page.js';
import { ConversionsPage } from './conversions/conversions-page.js';
import { DeliveriesPage } from './deliveries/deliveries-page.js';
import { DeliveryPage } from './deliveries/delivery-page.js';
import { EditionPage } from './directory/edition-page.js';
import { EditionsPage } from './directory/editions-page.js';
import { ImportPage } from './imports/import-page.js';
import { ImportsPage } from './imports/imports-page.js';
import { StockPage } from './imports/stock-page.js';
import { OverviewPage } from './overview/overview-page.js';
import { PaymentFilePage } from './payments/payment-file-page.js';
import { PaymentFilesPage } from './payments/payment-files-page.js';
import { PeoplePage } from './people/people-page.js';
import { PersonPage } from './people/person-page.js';
import { ReportPage } from './reports/report-page.js';
import { ReportsPage } from './reports/reports-page.js';
import { FindingPage } from './review/finding-page.js';
import { FindingsPage } from './review/findings-page.js';
import { NewIbansPage } from './review/new-ibans-page.js';
import { QueuePage } from './review/queue-page.js';
import { ReleasesPage } from './review/releases-page.js';
import { useMay } from './session/session.js';
import { MissingPage } from './shell/missing-page.js';

/** Each page, with the API's route that it cannot do without. */
export const PAGES: readonly (readonly [path: string, page: ComponentType, needs: RouteName])[] = [
  ['/', OverviewPage, 'getOverview'],
  ['/review', QueuePage, 'listReviewReports'],
  ['/review/findings', FindingsPage, 'listFindings'],
  ['/review/findings/:id', FindingPage, 'getFinding'],
  ['/review/new-ibans', NewIbansPage, 'listNewIbans'],
  ['/review/releases', ReleasesPage, 'listDeliveries'],
  ['/people', PeoplePage, 'searchPeople'],
  ['/people/:id', PersonPage, 'getPerson'],
  ['/reports', ReportsPage, 'listReports'],
  ['/reports/:id', ReportPage, 'getReport'],
  ['/deliveries', DeliveriesPage, 'listDeliveries'],
  ['/deliveries/:id', DeliveryPage, 'getDelivery'],
  ['/imports', ImportsPage, 'listImports'],
  ['/imports/new', ImportPage, 'importReports'],
  ['/imports/stock', StockPage, 'listDropouts'],
  ['/conversions', ConversionsPage, 'listConversions'],
  ['/conversions/:id', ConversionPage, 'getConversion'],
  ['/check', CheckPage, 'checkAccount'],
  ['/payments', PaymentFilesPage, 'listPaymentFiles'],
  ['/payments/:id', PaymentFilePage, 'getPaymentFile'],
  ['/directory', EditionsPage, 'listEditions'],
  ['/directory/:id', EditionPage, 'getEdition'],
  ['/audit', AuditPage, 'listAudit'],
  ['/audit/checks/:id', AuditCheckPage, 'listAudit'],
  ['/users', UsersPage, 'listUsers'],
  ['/tokens', TokensPage, 'listTokens'],
  ['/account', AccountPage, 'getSession'],
];

export function Pages(): ReactElement {
  const may = useMay();
  return (
    <Routes>
      {PAGES.map(([path, Page, needs]) => (
        <Route key={path} path={path} element={may(needs) ? <Page /> : <MissingPage />} />
      ))}
      <Route path="/login" element={<Navigate to="/" replace />} />
      <Route path="*" element={<MissingPage />} />
    </Routes>
  );
}
