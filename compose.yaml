# Two instances on one PostgreSQL. Not tested: see docs/deployment.md.

x-teamsheet: &teamsheet
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgresql://teamsheet:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@database/teamsheet
    ADMIN_TOKEN: ${ADMIN_TOKEN:?Set ADMIN_TOKEN}
  depends_on:
    database:
      condition: service_healthy

services:
  first:
    <<: *teamsheet
    ports: ["3001:3000"]
  second:
    <<: *teamsheet
    ports: ["3002:3000"]
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: teamsheet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U teamsheet
      interval: 2s
      retries: 30
    volumes: ["database:/var/lib/postgresql/data"]

volumes:
  database:
