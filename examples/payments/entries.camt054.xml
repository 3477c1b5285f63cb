<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08">
  <BkToCstmrDbtCdtNtfctn>
    <GrpHdr>
      <MsgId>NTF-18</MsgId>
      <CreDtTm>2026-03-02T09:30:00</CreDtTm>
    </GrpHdr>
    <Ntfctn>
      <Id>NTF-18-1</Id>
      <Acct>
        <Id>
          <IBAN>DE69100999100001234566</IBAN>
        </Id>
        <Ownr>
          <Nm>Musterfirma (erfunden)</Nm>
        </Ownr>
      </Acct>
      <TxsSummry>
        <TtlNtries>
          <NbOfNtries>2</NbOfNtries>
          <Sum>79.70</Sum>
          <TtlNetNtry>
            <Amt>19.9</Amt>
            <CdtDbtInd>CRDT</CdtDbtInd>
          </TtlNetNtry>
        </TtlNtries>
      </TxsSummry>
      <Ntry>
        <Amt Ccy="EUR">49.80</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts>
          <Cd>BOOK</Cd>
        </Sts>
        <BookgDt>
          <Dt>2026-03-05</Dt>
        </BookgDt>
        <BkTxCd>
          <Domn>
            <Cd>PMNT</Cd>
            <Fmly>
              <Cd>IDDT</Cd>
              <SubFmlyCd>ESDD</SubFmlyCd>
            </Fmly>
          </Domn>
        </BkTxCd>
        <NtryDtls>
          <Btch>
            <NbOfTxs>2</NbOfTxs>
          </Btch>
          <TxDtls>
            <Refs>
              <EndToEndId>4711</EndToEndId>
              <MndtId>M-0001</MndtId>
            </Refs>
            <Amt Ccy="EUR">19.90</Amt>
            <RltdPties>
              <Dbtr>
                <Pty>
                  <Nm>Erika Musterfrau</Nm>
                </Pty>
              </Dbtr>
              <DbtrAcct>
                <Id>
                  <IBAN>DE46100999100000047118</IBAN>
                </Id>
              </DbtrAcct>
            </RltdPties>
            <RmtInf>
              <Ustrd>Beitrag Maerz</Ustrd>
            </RmtInf>
          </TxDtls>
          <TxDtls>
            <Refs>
              <EndToEndId>4712</EndToEndId>
              <MndtId>M-0002</MndtId>
            </Refs>
            <Amt Ccy="EUR">29.90</Amt>
            <RltdPties>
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
            </RltdPties>
            <RmtInf>
              <Ustrd>Beitrag Maerz</Ustrd>
            </RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">29.90</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts>
          <Cd>BOOK</Cd>
        </Sts>
        <BookgDt>
          <Dt>2026-03-05</Dt>
        </BookgDt>
        <BkTxCd>
          <Domn>
            <Cd>PMNT</Cd>
            <Fmly>
              <Cd>IDDT</Cd>
              <SubFmlyCd>UPDD</SubFmlyCd>
            </Fmly>
          </Domn>
        </BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs>
              <EndToEndId>4712</EndToEndId>
              <MndtId>M-0002</MndtId>
            </Refs>
            <Amt Ccy="EUR">29.90</Amt>
            <RltdPties>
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
            </RltdPties>
            <RmtInf>
              <Ustrd>Beitrag Maerz</Ustrd>
            </RmtInf>
            <RtrInf>
              <Rsn>
                <Cd>MD06</Cd>
              </Rsn>
            </RtrInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Ntfctn>
  </BkToCstmrDbtCdtNtfctn>
</Document>
