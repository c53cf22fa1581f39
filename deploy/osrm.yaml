# Adds road times to compose.yaml. MAP_DIR holds an OpenStreetMap extract named map.osm.pbf:
#   MAP_DIR=/srv/map docker compose -f deploy/compose.yaml -f deploy/osrm.yaml up --build
x-osrm: &osrm
  image: ${OSRM_IMAGE:-ghcr.io/project-osrm/osrm-backend:v5.27.1}
  volumes:
    - ${MAP_DIR:?set MAP_DIR to the directory that holds map.osm.pbf}:/data

services:
  # Contraction is slow to prepare, but answers large tables fastest.
  osrm-prepare:
    <<: *osrm
    command:
      - sh
      - -ec
      - |
        [ /data/prepared -nt /data/map.osm.pbf ] && exit
        osrm-extract -p /opt/car.lua /data/map.osm.pbf
        osrm-contract /data/map.osrm
        touch /data/prepared

  osrm:
    <<: *osrm
    command: [osrm-routed, --algorithm, ch, /data/map.osrm]
    depends_on:
      osrm-prepare: {condition: service_completed_successfully}
    # Its log would hold the location of every stop.
    environment:
      DISABLE_ACCESS_LOGGING: "1"
    restart: unless-stopped

  milkrun:
    environment:
      MILKRUN_OSRM_URL: http://osrm:5000
    depends_on: [osrm]
