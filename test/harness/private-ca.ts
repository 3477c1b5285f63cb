import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';

const { pki, md } = forge;

function issue(commonName, extensions, issuer = undefined) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = privateKey.export({ type: 'pkcs1', format: 'pem' });
  const signer = pki.privateKeyFromPem(key);
  const subject = [{ name: 'commonName', value: commonName }];
  const certificate = pki.createCertificate();
  certificate.publicKey = pki.setRsaPublicKey(signer.n, signer.e);
  certificate.serialNumber = '01';
  certificate.validity = { notBefore: new Date('2000-01-01'), notAfter: new Date('2999-01-01') };
  certificate.setSubject(subject);
  certificate.setIssuer(issuer?.subject ?? subject);
  certificate.setExtensions(extensions);
  certificate.sign(issuer?.signer ?? signer, md.sha256.create());
  return { key, cert: pki.certificateToPem(certificate), subject, signer };
}

/** An invented CA, and the key and certificate that it gives a server named `localhost`. */
export function privateCa() {
  const ca = issue('Invented CA', [{ name: 'basicConstraints', cA: true }]);
  const { key, cert } = issue(
    'localhost',
    [{ name: 'subjectAltName', altNames: [{ type: 2, value: 'localhost' }] }],
    ca,
  );
  return { ca: ca.cert, server: { key, cert } };
}
