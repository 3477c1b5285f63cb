<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>STMT-45</MsgId>
      <CreDtTm>2026-03-05T20:00:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>STMT-45-1</Id>
      <Acct>
        <Id><IBAN>DE69100999100001234566</IBAN></Id>
        <Ownr><Nm>Musterfirma (erfunden)</Nm></Ownr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">1000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-05</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">979.90</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-05</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLAV</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">979.90</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-05</Dt></Dt>
      </Bal>
      <Ntry>
        <Amt Ccy="EUR">19.90</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-05</Dt></BookgDt>
        <BkTxCd/>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Dbtr><Pty><Nm>Erika Musterfrau</Nm></Pty></Dbtr>
              <DbtrAcct><Id><IBAN>DE46100999100000047118</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Beitrag Maerz</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">40.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-05</Dt></BookgDt>
        <BkTxCd/>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Cdtr><Pty><Nm>Max Mustermann</Nm></Pty></Cdtr>
              <CdtrAcct><Id><IBAN>DE44370999100002200335</IBAN></Id></CdtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Vertrag 998877</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
