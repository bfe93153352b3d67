# One machine, with no failover and no TLS. DATABASE_PASSWORD goes into a URL, so use letters and digits only.
services:
  database:
    image: postgres:17
    command: postgres -c max_connections=400 -c log_min_error_statement=panic -c log_error_verbosity=terse
    environment:
      POSTGRES_USER: zhongkao
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C --data-checksums
    shm_size: 1gb
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username zhongkao
      interval: 5s
    restart: unless-stopped

  zhongkao:
    build: .
    init: true
    environment:
      DATABASE_URL: postgres://zhongkao:${DATABASE_PASSWORD:?}@database/zhongkao
      ZHONGKAO_PROCESSES: ${ZHONGKAO_PROCESSES:-2}
      ZHONGKAO_TRUST_PROXY: ${ZHONGKAO_TRUST_PROXY:-}
      ZHONGKAO_BACKUP_DIR: /var/lib/zhongkao/backups
      ZHONGKAO_BACKUP_PASSPHRASE: ${ZHONGKAO_BACKUP_PASSPHRASE:-}
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - backups:/var/lib/zhongkao
    depends_on:
      database:
        condition: service_healthy
    stop_grace_period: 2m
    restart: unless-stopped

volumes:
  database:
  backups:
