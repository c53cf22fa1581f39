# One milkrun on the host's loopback address: docker compose -f deploy/compose.yaml up --build
services:
  milkrun:
    build: ..
    ports:
      - "127.0.0.1:8080:8080"
    read_only: true
    cap_drop: [ALL]
    # Longer than --shutdown-grace, so that interrupted solves can answer.
    stop_grace_period: 15s
    restart: unless-stopped
