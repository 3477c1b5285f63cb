# From the root of a checkout: docker build --file deploy/Dockerfile --tag ibanwerk .

# The full image has the C++ toolchain that libxmljs2 may need.
FROM node:22-bookworm AS build
WORKDIR /opt/ibanwerk
COPY . .
# `npm ci` also builds.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
COPY --from=build /opt/ibanwerk/package.json /opt/ibanwerk/LICENSE /opt/ibanwerk/
COPY --from=build /opt/ibanwerk/node_modules /opt/ibanwerk/node_modules
COPY --from=build /opt/ibanwerk/dist /opt/ibanwerk/dist
COPY --from=build /opt/ibanwerk/schemas /opt/ibanwerk/schemas
COPY --from=build /opt/ibanwerk/examples /opt/ibanwerk/examples
COPY deploy/container/ibanwerk.yaml /etc/ibanwerk/ibanwerk.yaml
RUN ln -s /opt/ibanwerk/dist/apps/cli/src/main.js /usr/local/bin/ibanwerk \
  && install --directory --owner=node --group=node --mode=0750 /var/lib/ibanwerk

ENV NODE_ENV=production IBANWERK_CONFIG=/etc/ibanwerk/ibanwerk.yaml
USER node
WORKDIR /var/lib/ibanwerk
VOLUME /var/lib/ibanwerk
EXPOSE 8080
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["ibanwerk"]
CMD ["serve"]
