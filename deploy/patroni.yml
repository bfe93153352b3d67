scope: zhongkao
name: ${name}

restapi:
  listen: ${address}:8008
  connect_address: ${address}:8008
  certfile: /etc/patroni/database.crt
  keyfile: /etc/patroni/database.key
  cafile: /etc/patroni/database.crt
  verify_client: required

ctl:
  cacert: /etc/patroni/database.crt
  certfile: /etc/patroni/database.crt
  keyfile: /etc/patroni/database.key

# Its own etcd only. Watching another server's, Patroni would never hear of the new primary if that server hung.
etcd3:
  protocol: https
  hosts: ${address}:2379
  use_proxies: true
  cacert: /etc/patroni/database.crt
  cert: /etc/patroni/database.crt
  key: /etc/patroni/database.key

# A deposed primary needs no fencing: no standby confirms its commits.
watchdog:
  mode: "off"

# Read once, when the cluster is made. Later, change `dcs` with `patronictl edit-config`.
bootstrap:
  dcs:
    # A silent primary is replaced after `ttl` seconds, which must cover loop_wait + 2 * retry_timeout.
    ttl: 20
    loop_wait: 3
    retry_timeout: 8
    primary_start_timeout: 0
    # A commit waits for one standby, even while there is none, and only that standby may be promoted.
    synchronous_mode: true
    synchronous_mode_strict: true
    # Without etcd, the primary carries on for as long as it reaches both standbys.
    failsafe_mode: true
    postgresql:
      use_pg_rewind: true
      use_slots: true
      parameters:
        max_connections: ${connections}
        wal_keep_size: 2GB
  initdb:
    - encoding: UTF8
    - locale: C
    - data-checksums
  post_bootstrap: /bin/sh /etc/patroni/create-database.sh

postgresql:
  listen: ${address}:5432
  connect_address: ${address}:5432
  use_unix_socket: true
  data_dir: /var/lib/postgresql/zhongkao
  bin_dir: /usr/lib/postgresql/15/bin
  pgpass: /var/lib/postgresql/zhongkao.pgpass
  # Otherwise a new standby waits minutes for a checkpoint.
  basebackup:
    checkpoint: fast
  authentication:
    superuser: { username: postgres, password: "${superuserPassword}" }
    replication:
      {
        username: replicator,
        password: "${replicationPassword}",
        sslmode: verify-ca,
        sslrootcert: /etc/patroni/database.crt,
      }
    rewind:
      { username: rewinder, password: "${rewindPassword}", sslmode: verify-ca, sslrootcert: /etc/patroni/database.crt }
  pg_hba:
    - local all postgres scram-sha-256
    - hostssl zhongkao zhongkao ${network} scram-sha-256
    - hostssl postgres rewinder ${network} scram-sha-256
    - hostssl replication replicator ${network} scram-sha-256
  parameters:
    unix_socket_directories: /run/postgresql
    ssl: "on"
    ssl_cert_file: /etc/patroni/database.crt
    ssl_key_file: /etc/patroni/database.key
    shared_buffers: ${sharedMegabytes}MB
    effective_cache_size: ${cacheMegabytes}MB
    work_mem: 32MB
    max_wal_size: 4GB
    random_page_cost: 1.1
    # A standby that stays away must not fill the primary's disk.
    max_slot_wal_keep_size: 20GB
    # A job's lock is freed within half a minute of its server going silent.
    tcp_keepalives_idle: 10
    tcp_keepalives_interval: 5
    tcp_keepalives_count: 3
    tcp_user_timeout: 30s
    client_connection_check_interval: 2s
    # Statements and the details of errors quote rows.
    log_min_error_statement: panic
    log_error_verbosity: terse
