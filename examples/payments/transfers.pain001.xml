<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">
  <CstmrCdtTrfInitn>
    <GrpHdr>
      <MsgId>MSG-17</MsgId>
      <CreDtTm>2026-03-02T09:30:00</CreDtTm>
      <NbOfTxs>2</NbOfTxs>
      <CtrlSum>2490.00</CtrlSum>
      <InitgPty>
        <Nm>Musterfirma (erfunden)</Nm>
      </InitgPty>
    </GrpHdr>
    <PmtInf>
      <PmtInfId>RUN-17</PmtInfId>
      <PmtMtd>TRF</PmtMtd>
      <NbOfTxs>2</NbOfTxs>
      <CtrlSum>2490.00</CtrlSum>
      <PmtTpInf>
        <SvcLvl>
          <Cd>SEPA</Cd>
        </SvcLvl>
      </PmtTpInf>
      <ReqdExctnDt>
        <Dt>2026-03-05</Dt>
      </ReqdExctnDt>
      <Dbtr>
        <Nm>Musterfirma (erfunden)</Nm>
      </Dbtr>
      <DbtrAcct>
        <Id>
          <IBAN>DE69100999100001234566</IBAN>
        </Id>
      </DbtrAcct>
      <DbtrAgt>
        <FinInstnId>
          <BICFI>MUSTDEB0XXX</BICFI>
        </FinInstnId>
      </DbtrAgt>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>4711</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">2450.00</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Erika Musterfrau</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>DE46100999100000047118</IBAN>
          </Id>
        </CdtrAcct>
        <RmtInf>
          <Ustrd>Gehalt März 2026</Ustrd>
        </RmtInf>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>4712</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">40.00</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Max Mustermann</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>DE44370999100002200335</IBAN>
          </Id>
        </CdtrAcct>
        <RmtInf>
          <Ustrd>Vertrag 998877</Ustrd>
        </RmtInf>
      </CdtTrfTxInf>
    </PmtInf>
  </CstmrCdtTrfInitn>
</Document>
