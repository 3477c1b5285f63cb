<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.052.001.08">
  <BkToCstmrAcctRpt>
    <GrpHdr>
      <MsgId>RPT-46</MsgId>
      <CreDtTm>2026-03-06T12:00:00</CreDtTm>
    </GrpHdr>
    <Rpt>
      <Id>RPT-46-1</Id>
      <Acct>
        <Id><IBAN>DE69100999100001234566</IBAN></Id>
        <Ownr><Nm>Musterfirma (erfunden)</Nm></Ownr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>PRCD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">979.90</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-05</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>ITBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">1009.80</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-06</Dt></Dt>
      </Bal>
      <Ntry>
        <Amt Ccy="EUR">29.90</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-06</Dt></BookgDt>
        <BkTxCd/>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Dbtr><Pty><Nm>Max Mustermann</Nm></Pty></Dbtr>
              <DbtrAcct><Id><IBAN>DE44370999100002200335</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Beitrag Maerz</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">12.50</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>PDNG</Cd></Sts>
        <BookgDt><Dt>2026-03-06</Dt></BookgDt>
        <BkTxCd/>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Cdtr><Pty><Nm>Erika Musterfrau</Nm></Pty></Cdtr>
              <CdtrAcct><Id><IBAN>DE46100999100000047118</IBAN></Id></CdtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Auslagen</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Rpt>
  </BkToCstmrAcctRpt>
</Document>
