import type { CookieOptions, Request, Response } from 'express';
import type { AccessSettings } from '../../settings/sections/access.js';

interface Exchange {
  readonly request: Request;
  readonly response: Response;
}

/** A cookie that scripts cannot read. Its value must be safe in a URL. */
export class Cookie {
  constructor(
    private readonly baseName: string,
    private readonly access: AccessSettings,
    private readonly options: Pick<CookieOptions, 'sameSite' | 'maxAge'>,
  ) {}

  read(request: Request): string | undefined {
    const start = `${this.name(request)}=`;
    const pairs = request.headers.cookie?.split(';').map((pair) => pair.trim());
    return pairs?.find((pair) => pair.startsWith(start))?.slice(start.length);
  }

  set({ request, response }: Exchange, value: string): void {
    response.cookie(this.name(request), value, this.attributes(request));
  }

  clear({ request, response }: Exchange): void {
    response.clearCookie(this.name(request), this.attributes(request));
  }

  private attributes(request: Request): CookieOptions {
    return { ...this.options, httpOnly: true, secure: this.isSecure(request), path: '/' };
  }

  /** With the prefix, browsers take the cookie from this host alone, not from a sibling subdomain. */
  private name(request: Request): string {
    return this.isSecure(request) ? `__Host-${this.baseName}` : this.baseName;
  }

  private isSecure(request: Request): boolean {
    return request.secure || (this.access.publicUrl?.startsWith('https:') ?? false);
  }
}
