import { Controller } from '@nestjs/common';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { API_ROOT, CSRF_HEADER } from '../../contract/index.js';
import { Endpoint, type Call, type Reply } from './endpoint.js';
import { openApiDocument } from './openapi.js';

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>ibanwerk API</title>
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="${API_ROOT}/docs/swagger-ui.css" />
  </head>
  <body>
    <main id="docs"></main>
    <script src="${API_ROOT}/docs/swagger-ui-bundle.js"></script>
    <script src="${API_ROOT}/docs/start.js" type="module"></script>
  </body>
</html>
`;

/** A file of its own, since the CSP allows no inline script. No validatorUrl: it would be an outside host. */
const START = `const { csrfToken } = await (await fetch('${API_ROOT}/session')).json();
SwaggerUIBundle({
  url: '${API_ROOT}/docs/openapi.json',
  dom_id: '#docs',
  validatorUrl: null,
  requestInterceptor(request) {
    request.headers['${CSRF_HEADER}'] = csrfToken;
    return request;
  },
});
`;

@Controller()
export class DocsController {
  @Endpoint('getOpenApi')
  document(): Reply<'getOpenApi'> {
    return openApiDocument();
  }

  @Endpoint('getDocs')
  page(): Reply<'getDocs'> {
    return { name: 'index.html', content: [PAGE], mediaType: 'text/html', inline: true };
  }

  @Endpoint('getDocsAsset')
  asset({ params: { name } }: Call<'getDocsAsset'>): Reply<'getDocsAsset'> {
    const content =
      name === 'start.js'
        ? [START]
        : createReadStream(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`));
    return { name, content, mediaType: extname(name), inline: true };
  }
}
