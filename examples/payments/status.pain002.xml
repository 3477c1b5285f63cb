<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.001.10">
  <CstmrPmtStsRpt>
    <GrpHdr>
      <MsgId>STS-18</MsgId>
      <CreDtTm>2026-03-02T09:30:00</CreDtTm>
    </GrpHdr>
    <OrgnlGrpInfAndSts>
      <OrgnlMsgId>MSG-18</OrgnlMsgId>
      <OrgnlMsgNmId>pain.008.001.02</OrgnlMsgNmId>
      <OrgnlNbOfTxs>2</OrgnlNbOfTxs>
      <GrpSts>PART</GrpSts>
      <NbOfTxsPerSts>
        <DtldNbOfTxs>1</DtldNbOfTxs>
        <DtldSts>RJCT</DtldSts>
      </NbOfTxsPerSts>
    </OrgnlGrpInfAndSts>
    <OrgnlPmtInfAndSts>
      <OrgnlPmtInfId>RUN-18</OrgnlPmtInfId>
      <TxInfAndSts>
        <OrgnlEndToEndId>4712</OrgnlEndToEndId>
        <TxSts>RJCT</TxSts>
        <StsRsnInf>
          <Rsn>
            <Cd>AC04</Cd>
          </Rsn>
          <AddtlInf>Konto aufgelöst</AddtlInf>
        </StsRsnInf>
        <OrgnlTxRef>
          <Amt>
            <InstdAmt Ccy="EUR">29.90</InstdAmt>
          </Amt>
          <ReqdColltnDt>2026-03-05</ReqdColltnDt>
          <MndtRltdInf>
            <MndtId>M-0002</MndtId>
            <DtOfSgntr>2013-11-14</DtOfSgntr>
          </MndtRltdInf>
          <Dbtr>
            <Pty>
              <Nm>Max Mustermann</Nm>
            </Pty>
          </Dbtr>
          <DbtrAcct>
            <Id>
              <IBAN>DE44370999100002200335</IBAN>
            </Id>
          </DbtrAcct>
        </OrgnlTxRef>
      </TxInfAndSts>
    </OrgnlPmtInfAndSts>
  </CstmrPmtStsRpt>
</Document>
