<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.008.001.02">
  <CstmrDrctDbtInitn>
    <GrpHdr>
      <MsgId>MSG-18</MsgId>
      <CreDtTm>2026-03-02T09:30:00</CreDtTm>
      <NbOfTxs>2</NbOfTxs>
      <CtrlSum>49.80</CtrlSum>
      <InitgPty>
        <Nm>Musterfirma (erfunden)</Nm>
      </InitgPty>
    </GrpHdr>
    <PmtInf>
      <PmtInfId>RUN-18</PmtInfId>
      <PmtMtd>DD</PmtMtd>
      <NbOfTxs>2</NbOfTxs>
      <CtrlSum>49.80</CtrlSum>
      <PmtTpInf>
        <SvcLvl>
          <Cd>SEPA</Cd>
        </SvcLvl>
        <LclInstrm>
          <Cd>CORE</Cd>
        </LclInstrm>
        <SeqTp>RCUR</SeqTp>
      </PmtTpInf>
      <ReqdColltnDt>2026-03-05</ReqdColltnDt>
      <Cdtr>
        <Nm>Musterfirma (erfunden)</Nm>
      </Cdtr>
      <CdtrAcct>
        <Id>
          <IBAN>DE69100999100001234566</IBAN>
        </Id>
      </CdtrAcct>
      <CdtrAgt>
        <FinInstnId>
          <BIC>MUSTDEB0XXX</BIC>
        </FinInstnId>
      </CdtrAgt>
      <CdtrSchmeId>
        <Id>
          <PrvtId>
            <Othr>
              <Id>DE98ZZZ09999999999</Id>
              <SchmeNm>
                <Prtry>SEPA</Prtry>
              </SchmeNm>
            </Othr>
          </PrvtId>
        </Id>
      </CdtrSchmeId>
      <DrctDbtTxInf>
        <PmtId>
          <EndToEndId>4711</EndToEndId>
        </PmtId>
        <InstdAmt Ccy="EUR">19.90</InstdAmt>
        <DrctDbtTx>
          <MndtRltdInf>
            <MndtId>M-0001</MndtId>
            <DtOfSgntr>2013-11-14</DtOfSgntr>
          </MndtRltdInf>
        </DrctDbtTx>
        <DbtrAgt>
          <FinInstnId>
            <BIC>MUSTDEB0XXX</BIC>
          </FinInstnId>
        </DbtrAgt>
        <Dbtr>
          <Nm>Erika Musterfrau</Nm>
        </Dbtr>
        <DbtrAcct>
          <Id>
            <IBAN>DE46100999100000047118</IBAN>
          </Id>
        </DbtrAcct>
        <RmtInf>
          <Ustrd>Beitrag Maerz</Ustrd>
        </RmtInf>
      </DrctDbtTxInf>
      <DrctDbtTxInf>
        <PmtId>
          <EndToEndId>4712</EndToEndId>
        </PmtId>
        <InstdAmt Ccy="EUR">29.90</InstdAmt>
        <DrctDbtTx>
          <MndtRltdInf>
            <MndtId>M-0002</MndtId>
            <DtOfSgntr>2013-11-14</DtOfSgntr>
          </MndtRltdInf>
        </DrctDbtTx>
        <DbtrAgt>
          <FinInstnId>
            <BIC>SPNDDEK0XXX</BIC>
          </FinInstnId>
        </DbtrAgt>
        <Dbtr>
          <Nm>Max Mustermann</Nm>
        </Dbtr>
        <DbtrAcct>
          <Id>
            <IBAN>DE44370999100002200335</IBAN>
          </Id>
        </DbtrAcct>
        <RmtInf>
          <Ustrd>Beitrag Maerz</Ustrd>
        </RmtInf>
      </DrctDbtTxInf>
    </PmtInf>
  </CstmrDrctDbtInitn>
</Document>
