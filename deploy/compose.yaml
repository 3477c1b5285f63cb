# ibanwerk with a PostgreSQL of its own. See docs/operations/installing.md.
name: ibanwerk

services:
  ibanwerk:
    build: { context: .., dockerfile: deploy/Dockerfile }
    environment:
      DATABASE_URL: postgres://ibanwerk:${DATABASE_PASSWORD:?see docs/operations/installing.md}@postgres/ibanwerk
    ports: ['127.0.0.1:8080:8080']
    volumes:
      - ${SETTINGS_FOLDER:-./container}:/etc/ibanwerk:ro
      - files:/var/lib/ibanwerk
    depends_on:
      postgres: { condition: service_healthy }
    restart: unless-stopped
    init: true
    # Longer than jobs.shutdownTime.
    stop_grace_period: 40s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']

  postgres:
    image: postgres:18
    # A failed statement quotes rows, so it stays out of the log.
    command: [postgres, --log_min_error_statement=panic, --log_error_verbosity=terse, --log_min_messages=log]
    environment:
      POSTGRES_USER: ibanwerk
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?see docs/operations/installing.md}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ibanwerk]
      interval: 5s
      start_period: 60s
    restart: unless-stopped
    shm_size: 256mb

volumes:
  database:
  files:
