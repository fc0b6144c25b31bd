import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type ConnectionOptions, rootCertificates } from 'node:tls';
import { type Flags, UsageError } from './flags.js';
import { log } from './log.js';

function readCertificates(path: string): string {
  try {
    const pem = readFileSync(path, 'utf8');
    // Node would ignore a file that holds no certificate.
    new X509Certificate(pem);
    return pem;
  } catch (error) {
    throw new UsageError(
      `-tls-cert must be a PEM certificate. ${path}: ${(error as Error).message}`,
    );
  }
}

export function tlsOptions(flags: Flags, uri: string): ConnectionOptions | undefined {
  const { 'tls-cert': path, 'insecure-tls': insecure } = flags;
  if (!path && !insecure) return undefined;
  // Not an error, because one command line often serves both production and development.
  if (!/^rediss:/i.test(uri)) return void log('The TLS flags do nothing without a rediss:// URI');
  return {
    ca: path ? [...rootCertificates, readCertificates(path)] : undefined,
    rejectUnauthorized: !insecure,
  };
}
