import {
  BACKGROUND_HEADER,
  CSRF_HEADER,
  fullPath,
  routes,
  type ErrorCode,
  type Problem,
  type ProblemDetails,
  type RequestOf,
  type ResponseOf,
  type Route,
  type RouteName,
  type Translated,
} from './contract.js';

export type Ask<Name extends RouteName> = RequestOf<(typeof routes)[Name]>;
export type Answer<Name extends RouteName> = ResponseOf<(typeof routes)[Name]>;

type Values = Readonly<Record<string, string | number | boolean | undefined>>;

interface Parts {
  readonly params?: Values;
  readonly query?: Values;
  readonly body?: unknown;
}

export interface Transfer {
  readonly signal?: AbortSignal;
  /** The share of the body that has been sent, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** A request so long after the last key or click is the page's own, and must not keep the session alive. */
const ATTENTION_MS = 5000;

const NO_ANSWER: Translated = {
  de: 'Der Server antwortet nicht. Bitte prüfen Sie die Verbindung.',
  en: 'The server does not answer. Please check the connection.',
};

/** A browser refuses to read a file that has changed since it was chosen, and does not say so. */
const NO_UPLOAD: Translated = {
  de: 'Die Übertragung ist abgebrochen. Die Verbindung ist gestört, oder die Datei wurde seit der Auswahl geändert.',
  en: 'The upload broke off. The connection failed, or the file has changed since it was chosen.',
};

export class ApiError extends Error {
  readonly code: ErrorCode;
  readonly text: Translated;
  readonly advice: Translated | undefined;
  readonly detail: string | undefined;
  readonly problems: readonly Problem[];

  constructor(details: Pick<ProblemDetails, 'code' | 'message' | 'advice' | 'detail' | 'problems'>) {
    super(details.message.en);
    this.code = details.code;
    this.text = details.message;
    this.advice = details.advice;
    this.detail = details.detail;
    this.problems = details.problems ?? [];
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is ApiError {
  return error instanceof ApiError && error.code === code;
}

let csrfToken = '';
let lastInput = Date.now();

export function setCsrfToken(token: string): void {
  csrfToken = token;
}

export function noteInput(): void {
  lastInput = Date.now();
}

export function urlOf<Name extends RouteName>(name: Name, ask: Ask<Name>): string {
  const { params = {}, query = {} } = ask as Parts;
  const path = fullPath(routes[name]).replace(/:(\w+)/g, (_, key: string) =>
    encodeURIComponent(params[key] ?? ''),
  );
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const search = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return search ? `${path}?${search}` : path;
}

/** By XMLHttpRequest, since fetch tells nothing of an upload's progress. */
export function call<Name extends RouteName>(
  name: Name,
  ask: Ask<Name>,
  { signal, onProgress }: Transfer = {},
): Promise<Answer<Name>> {
  const route: Route = routes[name];
  const { body } = ask as Parts;
  const request = new XMLHttpRequest();
  request.open(route.method, urlOf(name, ask));
  request.responseType = 'json';
  for (const [header, value] of headersFor(route)) request.setRequestHeader(header, value);
  if (onProgress)
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
  signal?.addEventListener('abort', () => request.abort());

  return new Promise((resolve, reject) => {
    request.onabort = () => reject(new DOMException('the request was stopped', 'AbortError'));
    request.onerror = () =>
      reject(
        body instanceof Blob ? new ApiError({ code: 'unavailable', message: NO_UPLOAD }) : errorOf(null),
      );
    request.onload = () =>
      request.status < 400 ? resolve(request.response as Answer<Name>) : reject(errorOf(request.response));
    request.send(body instanceof Blob || body === undefined ? body : JSON.stringify(body));
  });
}

function headersFor({ method, body }: Route): Map<string, string> {
  const headers = new Map<string, string>();
  if (body) headers.set('content-type', body === 'file' ? 'application/octet-stream' : 'application/json');
  if (method !== 'GET' && csrfToken) headers.set(CSRF_HEADER, csrfToken);
  if (method === 'GET' && Date.now() - lastInput > ATTENTION_MS) headers.set(BACKGROUND_HEADER, '1');
  return headers;
}

/** A proxy in between answers in its own words. */
function errorOf(body: unknown): ApiError {
  const details = body as Partial<ProblemDetails> | null;
  return details?.code && details.message?.de
    ? new ApiError({ ...details, code: details.code, message: details.message })
    : new ApiError({ code: 'unavailable', message: NO_ANSWER });
}
