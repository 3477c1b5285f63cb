/**
 * Who may call what, written from the description of the roles and not from the contract.
 * o: operator, r: reviewer, u: auditor, a: admin, *: anyone; !: not with a token.
 */
export const ROUTE_TABLE = `
  GET    /health/live                            *
  GET    /health/ready                           *
  GET    /metrics                                orua
  GET    /api/v1/login                           *
  POST   /api/v1/login                           *
  GET    /api/v1/login/sso                       *
  GET    /api/v1/login/sso/callback              *
  GET    /api/v1/session                         orua
  PUT    /api/v1/session/password                orua!
  GET    /api/v1/docs                            orua
  GET    /api/v1/docs/openapi.json               orua
  GET    /api/v1/docs/:name                      orua

  GET    /api/v1/overview                        orua
  GET    /api/v1/jobs                            orua
  POST   /api/v1/jobs/:name/run                  o..a

  GET    /api/v1/review                          orua
  GET    /api/v1/review/reports                  orua
  GET    /api/v1/review/reports/export           orua
  POST   /api/v1/review/correct                  .r.a
  POST   /api/v1/review/enter                    .r.a
  POST   /api/v1/review/resend                   .r.a
  POST   /api/v1/review/cancel                   .r.a
  POST   /api/v1/review/dismiss                  .r.a
  GET    /api/v1/review/new-ibans                orua
  GET    /api/v1/review/new-ibans/export         orua
  POST   /api/v1/review/new-ibans/send           .r.a
  GET    /api/v1/review/findings                 orua
  GET    /api/v1/review/findings/export          orua
  GET    /api/v1/review/findings/:id             orua
  GET    /api/v1/review/findings/:id/file        orua
  POST   /api/v1/review/findings/dismiss         .r.a
  GET    /api/v1/review/reports/:id/case         orua
  GET    /api/v1/review/findings/:id/case        orua
  GET    /api/v1/review/cases                    orua
  POST   /api/v1/review/cases                    .r.a
  GET    /api/v1/review/assignees                orua

  POST   /api/v1/people/search                   orua
  GET    /api/v1/people/:id                      orua
  GET    /api/v1/turning-18                      orua
  GET    /api/v1/turning-18/export               orua
  GET    /api/v1/reports                         orua
  GET    /api/v1/reports/export                  orua
  GET    /api/v1/reports/:id                     orua
  POST   /api/v1/reports                         o..a
  GET    /api/v1/report-changes                  orua
  GET    /api/v1/imports                         orua
  GET    /api/v1/imports/export                  orua
  GET    /api/v1/imports/:id                     orua
  POST   /api/v1/imports                         o..a
  POST   /api/v1/imports/preview                 o..a
  GET    /api/v1/stock/held                      orua
  POST   /api/v1/stock/held/:id/accept           .r.a
  POST   /api/v1/stock/held/:id/discard          .r.a
  GET    /api/v1/stock/dropouts                  orua
  GET    /api/v1/stock/dropouts/export           orua
  POST   /api/v1/stock/dropouts/leermeldungen    .r.a
  POST   /api/v1/stock/dropouts/dismiss          .r.a

  GET    /api/v1/deliveries                      orua
  GET    /api/v1/deliveries/export               orua
  GET    /api/v1/deliveries/:id                  orua
  GET    /api/v1/deliveries/:id/files/:fileId    orua
  GET    /api/v1/deliveries/:id/manual-reports   orua
  POST   /api/v1/deliveries/:id/countersign      .r.a!
  POST   /api/v1/deliveries/:id/release          .r.a!
  POST   /api/v1/deliveries/:id/withdraw         .r.a
  POST   /api/v1/deliveries/:id/resend           .r.a

  GET    /api/v1/conversions                     orua
  GET    /api/v1/conversions/export              orua
  POST   /api/v1/conversions                     o..a
  GET    /api/v1/conversions/:id                 orua
  GET    /api/v1/conversions/:id/records         orua
  GET    /api/v1/conversions/:id/records/export  orua
  GET    /api/v1/conversions/:id/files/:fileId   orua
  POST   /api/v1/conversions/:id/replies         o..a
  POST   /api/v1/conversions/:id/close           o..a
  POST   /api/v1/conversions/:id/unchanged       o..a
  POST   /api/v1/accounts/check                  orua

  GET    /api/v1/directory/editions              orua
  GET    /api/v1/directory/editions/export       orua
  POST   /api/v1/directory/editions              o..a
  GET    /api/v1/directory/editions/:id          orua
  GET    /api/v1/directory/editions/:id/changes  orua
  GET    /api/v1/directory/editions/:id/changes/export orua
  POST   /api/v1/directory/editions/:id/withdraw o..a

  GET    /api/v1/payment-files                   orua
  GET    /api/v1/payment-files/export            orua
  POST   /api/v1/payment-files                   o..a
  GET    /api/v1/payment-files/:id               orua
  POST   /api/v1/payment-files/:id/convert       o..a
  PUT    /api/v1/payment-files/:id/mandates      o..a
  POST   /api/v1/payment-files/:id/migrations    o..a
  GET    /api/v1/payment-files/:id/files/:fileId orua

  GET    /api/v1/audit                           ..ua
  GET    /api/v1/audit/export                    ..ua
  GET    /api/v1/audit/filters                   ..ua
  GET    /api/v1/audit/verification              ..ua
  GET    /api/v1/audit/evidence                  ..ua
  GET    /api/v1/users                           ..ua
  GET    /api/v1/users/export                    ..ua
  POST   /api/v1/users                           ...a!
  PATCH  /api/v1/users/:id                       ...a!
  GET    /api/v1/tokens                          orua
  GET    /api/v1/tokens/export                   orua
  POST   /api/v1/tokens                          orua!
  DELETE /api/v1/tokens/:id                      orua

  DELETE /api/v1/session                         orua!
`;
