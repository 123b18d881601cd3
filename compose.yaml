# A shared server, with solves on Celery workers. See docs/deploy.md.
name: rlnet

x-service: &service
  init: true
  restart: unless-stopped
  logging:
    driver: local # rotates by itself

services:
  server:
    <<: *service
    build: .
    ports: ["8050:8050"]
    volumes: ["data:/data"]
    networks: [default, broker]
    depends_on: [redis]
    environment:
      RLNET_BROKER: redis://redis:6379/0
      RLNET_TOKEN: ${RLNET_TOKEN:-}
      RLNET_ALLOWED_HOSTS: ${RLNET_ALLOWED_HOSTS:-}

  worker:
    <<: *service
    build: .
    command: [worker, --threads, "2"]
    networks: [broker]
    depends_on: [redis]
    environment:
      RLNET_BROKER: redis://redis:6379/0
    deploy:
      replicas: 2
    healthcheck:
      disable: true # the image's check is for the server
    stop_grace_period: 30s

  redis:
    <<: *service
    image: redis:7-alpine
    # The queue and every result are in the server's volume, so Redis needs no disk.
    command: [redis-server, --save, ""]
    networks: [broker]
    healthcheck:
      test: [CMD, redis-cli, ping]

networks:
  broker:
    internal: true

volumes:
  data:
