FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm pack --pack-destination /tmp
WORKDIR /opt/zhongkao
RUN echo '{"private": true}' > package.json && npm install --no-audit --no-fund /tmp/zhongkao-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/zhongkao /opt/zhongkao
ENV PATH=/opt/zhongkao/node_modules/.bin:$PATH
RUN install -d -o node -g node /var/lib/zhongkao
USER node
WORKDIR /var/lib/zhongkao
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch('http://127.0.0.1:3000/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["zhongkao", "serve", "--host", "0.0.0.0"]
