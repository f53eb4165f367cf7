# Not built or run by this project's CI, which has no container engine.
FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN node scripts/set-up.js && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
# For sources that are git repositories.
RUN apt-get update && apt-get install -y --no-install-recommends git && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/galaxy-shed
COPY --from=build /source/package.json ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/bin bin
COPY --from=build /source/dist dist
RUN ln -s /opt/galaxy-shed/bin/shed.js /usr/local/bin/shed && install -d -o node -g node /data
USER node
ENV SHED_HOST=0.0.0.0 SHED_DATA_DIR=/data
VOLUME /data
EXPOSE 9009
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:9009/health').then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["shed", "serve"]
