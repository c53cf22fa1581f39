openapi: 3.0.3
info:
  title: milkrun
  version: "1"
  description: |
    Plans deliveries and collections. Every answer is either proven optimal or carries a true gap.

    A **stop** needs one whole delivery or collection. A **route** is one load: it leaves a depot, serves stops and returns.
    A **vehicle** drives one route after another. A **plan** is all the routes.

    Costs and times are in the matrix's unit. They are exact to six decimals, and rates to twelve. Each term of a cost
    is rounded to six: a leg's time, its distance, a stop's lateness, a vehicle's duty and the last finish. Times, limits
    and prices lie within ±4e12, and a number that could make a sum overflow is refused.

    A load fits if it exceeds the capacity by no more than one part in 10^12. If the total demand has more than 18
    significant digits, the solver rounds each demand down, and a request whose plan fits only when so rounded is `invalid`.

    Plans rank by the priority that they leave out, then by the stops left out, then by their routes under `fewest`,
    and then by cost. A list that is longer than its `maxItems` gets 413 `too_large`, as does a request whose lists
    of skills, windows, allowed vehicles and the like have more than 1,000,000 entries together (200 times `--max-stops`,
    and never fewer than 100,000).

    Unknown fields and query parameters are refused. `null` for a field other than `demand` is the same as leaving
    it out. A body may be gzip, may have a byte-order mark, and may be UTF-16. Later versions add fields and codes
    to answers, so ignore those that you do not know.

    Outside VROOM's routes, every error is a `Problem`: also an unknown path (404 `not_found`) and a wrong method (405
    `method_not_allowed`, with `Allow`), a body that is too slow (408 `request_timeout`) and, where the server has a
    rate limit, too many calls under `/v1` (429 `rate_limited`, with `Retry-After`). Every reply has an `X-Request-Id` header.
servers:
  - url: /
tags:
  - name: planning
  - name: jobs
  - name: vroom
  - name: operations
security:
  - {}
  - ApiKey: []
paths:
  /v1/solve:
    post:
      tags: [planning]
      operationId: solve
      summary: Plan routes
      description: Query parameters win over the body.
      parameters:
        - $ref: "#/components/parameters/RouteCount"
        - $ref: "#/components/parameters/Capacity"
        - $ref: "#/components/parameters/MaxRoutes"
        - $ref: "#/components/parameters/AllowUnassigned"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/Vehicles"
        - $ref: "#/components/parameters/Shift"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/Date"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/Sheet"
        - $ref: "#/components/parameters/KeepApart"
        - $ref: "#/components/parameters/SpeedKmh"
        - $ref: "#/components/parameters/Geometry"
        - $ref: "#/components/parameters/Layout"
        - $ref: "#/components/parameters/TimeLimit"
        - $ref: "#/components/parameters/GapLimit"
        - $ref: "#/components/parameters/Threads"
        - $ref: "#/components/parameters/Seed"
        - $ref: "#/components/parameters/Format"
        - $ref: "#/components/parameters/RequestId"
      requestBody: &routingRequest
        required: true
        description: With no `Content-Type`, `text/plain` or curl's default, the form is told from the content.
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SolveRequest"}
            examples:
              matrix:
                summary: Two stops that do not fit one van
                value:
                  depot: {id: store, name: Hardware store}
                  stops: [{id: a, name: School, demand: 0.6}, {id: b, demand: 0.5}]
                  capacity: 1
                  matrix: [[0, 21, 8], [18, 0, 18], [10, 19, 0]]
                  route_count: fewest
                  options: {time_limit: 5}
              coordinates:
                summary: One tour over straight lines
                value:
                  depot: {location: {x: 0, "y": 0}}
                  stops: [{location: {x: 0, "y": 4}}, {location: {x: 3, "y": 4}}]
              globe:
                summary: Latitudes and longitudes, with road shapes where the server has a map service
                value:
                  time_unit: minutes
                  depot: {location: {lat: 43.7343, lon: 7.4171}}
                  stops: [{location: {lat: 43.7394, lon: 7.4272}}]
                  options: {geometry: true}
              replan:
                summary: The same matrix with a stop dropped, starting from an earlier plan
                value:
                  depot: {index: 0}
                  stops: [{id: b, index: 2, metadata: {order: 1042}}]
                  matrix: [[0, 21, 8], [18, 0, null], [10, 19, 0]]
                  initial_routes: [[a], [b]]
              day:
                summary: Two drivers, one of them on the road, and a crew that waits
                value:
                  time_unit: minutes
                  depot: {reload_time: 15}
                  vehicles:
                    - {id: aino, shift: {start: "07:00", end: "15:00"}}
                    - {id: ville, shift: {start: "07:30"}, max_routes: 2, start: {onboard: [b]}}
                  stops:
                    - {id: a, demand: 0.6, service_time: 10, late_rate: 8, due: "07:30"}
                    - {id: b, demand: 0.5, time_window: {earliest: "08:00", latest: "09:00"}}
                    - {id: c, demand: 1.5}
                  capacity: 1
                  allow_unassigned: true
                  matrix: [[0, 21, 8, 9, 5], [18, 0, 18, 9, 9], [10, 19, 0, 9, 4], [9, 9, 9, 0, 9], [5, 17, 4, 9, 0]]
              fleet:
                summary: A van and a lorry, with loads in two measures, waste to take back and a lunch break
                value:
                  time_unit: minutes
                  time_zone: Europe/Helsinki
                  depots: [{id: yard, location: {x: 0, "y": 0}}, {id: quay, location: {x: 30, "y": 0}}]
                  vehicles:
                    - {id: van, capacity: {kg: 900, m3: 6}, shift: {start: "2027-03-02T07:00"}, end: last_stop}
                    - id: lorry
                      capacity: {kg: 6000, m3: 20}
                      depot: quay
                      skills: [crane]
                      shift: {start: "2027-03-02T07:00"}
                      breaks: [{duration: 30, earliest: "11:00", latest: "12:30"}]
                      costs: {fixed: 40, per_distance: 0.5}
                  stops:
                    - {id: school, location: {x: 10, "y": 20}, demand: {kg: 300, m3: 2}}
                    - {id: tower, location: {x: 40, "y": 25}, demand: {kg: 4000}, collect: {m3: 8}, skills: [crane], service_time: 240}
                    - {id: cabin, location: {x: -90, "y": 90}, demand: {kg: 20}, skip_cost: 50}
          text/plain:
            schema:
              type: string
              description: |
                A VRPLIB or TSPLIB file, which may have the rules that PyVRP's instances add, or one of Solomon's or of Li and Lim's files.
                A node's id is its number in the file. A rule that is not honoured, such as `DISTANCE`, is refused.
            examples:
              vrplib:
                summary: A VRPLIB file
                value: |
                  TYPE : TSP
                  DIMENSION : 3
                  EDGE_WEIGHT_TYPE : EUC_2D
                  NODE_COORD_SECTION
                  1 0 0
                  2 0 4
                  3 3 4
                  EOF
          text/csv:
            schema:
              type: string
              description: A table of stops, the depot among them. Give `capacity` in the query.
            examples:
              stops:
                summary: A depot and one stop
                value: |
                  name,x,y
                  Depot,0,0
                  School,0,4
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema: {type: string, format: binary, description: "A workbook with a sheet of stops, and perhaps one of vehicles and a matrix."}
          multipart/form-data:
            schema:
              type: object
              description: Every query parameter may also be a field. The query wins.
              required: [stops]
              properties:
                stops: {type: string, format: binary, description: "A table of stops, as CSV or `.xlsx`."}
                vehicles: {type: string, format: binary, description: A table with a row for each vehicle or kind of vehicle.}
                matrix: {type: string, format: binary, description: "A table of travel costs: a square, or a row for each pair."}
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Internal"}
        "502": {$ref: "#/components/responses/MapService"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/read:
    post:
      tags: [planning]
      operationId: read
      summary: Show how a request is understood
      description: |
        Takes what `/v1/solve` takes, and solves nothing. It refuses cells and settings that cannot be read, but does not check that
        the request is whole, and looks no address up.
      parameters:
        - $ref: "#/components/parameters/Capacity"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/AllowUnassigned"
        - $ref: "#/components/parameters/Vehicles"
        - $ref: "#/components/parameters/Shift"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/Date"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/Sheet"
        - $ref: "#/components/parameters/KeepApart"
        - name: partial
          in: query
          description: |
            For a client that adds the depot, the vehicles and the capacity itself. Loads, skills, drivers and priorities are
            read even where they could not yet take effect, and without a matrix the first row is not presumed to be the depot.
          schema: {type: boolean}
        - $ref: "#/components/parameters/RequestId"
      requestBody: *routingRequest
      responses:
        "200":
          description: The request as JSON, and what each column was read as.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Reading"}
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/evaluate:
    post:
      tags: [planning]
      operationId: evaluate
      summary: Check and price a plan
      description: |
        Takes a JSON request of `/v1/solve` plus `routes`, and changes nothing in them. It accepts the same options
        and query parameters, of which those that steer the search have no bearing. `initial_routes` is read only for `move_cost`.
      parameters:
        - $ref: "#/components/parameters/RouteCount"
        - $ref: "#/components/parameters/Capacity"
        - $ref: "#/components/parameters/MaxRoutes"
        - $ref: "#/components/parameters/AllowUnassigned"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/SpeedKmh"
        - $ref: "#/components/parameters/Geometry"
        - $ref: "#/components/parameters/Layout"
        - $ref: "#/components/parameters/OnlyJson"
        - $ref: "#/components/parameters/RequestId"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/EvaluateRequest"}
            examples:
              overloaded:
                summary: Two stops that do not fit one van, on one route
                value:
                  stops: [{id: a, demand: 0.6}, {id: b, demand: 0.5}]
                  capacity: 1
                  matrix: [[0, 21, 8], [18, 0, 18], [10, 19, 0]]
                  routes: [[a, b]]
      responses:
        "200":
          description: The plan's cost and times, and every rule that it breaks.
          headers:
            X-Request-Id: {$ref: "#/components/headers/RequestId"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Evaluation"}
              example:
                valid: false
                cost: 49
                travel_cost: 49
                late_cost: 0
                route_count: 1
                depot: {id: depot}
                vehicles: [{id: "1", route_count: 1, return: 49}]
                routes:
                  - {vehicle: "1", from: depot, cost: 49, load: 1.1, departure: 0, return: 49,
                     stops: [{id: a, number: 1, demand: 0.6, arrival: 21, start: 21, departure: 21, remaining_load: 0.5},
                             {id: b, number: 2, demand: 0.5, arrival: 39, start: 39, departure: 39, remaining_load: 0}]}
                unassigned: []
                violations:
                  - {code: overload, pointer: /routes/0/1,
                     detail: 'there is no room for stop "b": its route needs 1.1, and can carry 1'}
                travel_source: matrix
                warnings: []
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Internal"}
        "502": {$ref: "#/components/responses/MapService"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/render:
    post:
      tags: [planning]
      operationId: render
      summary: Give an earlier answer in another form
      description: |
        Takes the JSON answer of `/v1/solve`, and solves nothing. Its shape is checked, but its costs and claims are
        repeated as they stand. For `svg`, a plan whose places lack locations must have been solved with `layout`.
      parameters:
        - $ref: "#/components/parameters/Format"
        - $ref: "#/components/parameters/RequestId"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Plan"}
            examples:
              plan: {$ref: "#/components/examples/Plan"}
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/qr:
    post:
      tags: [planning]
      operationId: qr
      summary: Draw a text as a QR code
      description: The dispatcher's page uses it for drivers' links. The text is neither stored nor logged.
      parameters:
        - $ref: "#/components/parameters/RequestId"
      requestBody:
        required: true
        content:
          text/plain:
            schema: {type: string, description: "From 1 to 2,953 bytes, which is what the largest QR code holds."}
            example: https://example.com/driver
      responses:
        "200":
          description: The code, black on white, with its border.
          content:
            image/svg+xml:
              schema: {type: string}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        default: {$ref: "#/components/responses/Other"}
  /v1/pack:
    post:
      tags: [planning]
      operationId: pack
      summary: Pack items into the fewest bins
      description: Query parameters win over the body.
      parameters:
        - $ref: "#/components/parameters/TimeLimit"
        - $ref: "#/components/parameters/GapLimit"
        - $ref: "#/components/parameters/Threads"
        - $ref: "#/components/parameters/Seed"
        - $ref: "#/components/parameters/OnlyJson"
        - $ref: "#/components/parameters/RequestId"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PackRequest"}
            examples:
              items:
                summary: One item
                value: {capacity: 1, items: [{id: a, size: 0.6}], options: {time_limit: 5}}
      responses:
        "200":
          description: A valid packing, with what is proven about it.
          headers:
            X-Request-Id: {$ref: "#/components/headers/RequestId"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Packing"}
              example:
                status: optimal
                bin_count: 1
                lower_bound: 1
                gap: 0
                bins: [{load: 0.6, items: [a]}]
                warnings: []
                stats: {queue_seconds: 0, solve_seconds: 0.0001, nodes: 0, stopped_by: proof}
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/geocode:
    post:
      tags: [planning]
      operationId: geocode
      summary: Look up addresses
      description: |
        Gives each address's matches, best first. One that is not cached takes about a second, so send a few at a time to
        show progress. Do not call it while someone types: the public geocoder forbids that. An empty list calls nobody,
        and shows whether the server has a geocoder.
      parameters:
        - $ref: "#/components/parameters/RequestId"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GeocodeRequest"}
            example: {addresses: ["12 Harbour Road, Seaview"], near: {lat: 43.73, lon: 7.42}}
      responses:
        "200":
          description: A result for each address, found or not.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Geocoding"}
              example:
                results:
                  - address: 12 Harbour Road, Seaview
                    matches: [{location: {lat: 43.73, lon: 7.4124}, matched_address: "12 Harbour Road, Seaview, Coastland", precision: house}]
                attribution: © OpenStreetMap contributors
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404":
          description: "`no_geocoder`: the server has no `--geocoder-url`."
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Problem"}
              example: {title: Not Found, status: 404, code: no_geocoder, detail: "this server looks up no addresses; run it with --geocoder-url"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "502": {$ref: "#/components/responses/MapService"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/jobs:
    post:
      tags: [jobs]
      operationId: submitJob
      summary: Plan routes in the background
      description: |
        Takes what `/v1/solve` takes and validates it at once. `time_limit` may be up to 3,600 by default. The answer
        comes once the job is stored durably. A job is always solved with `options.layout`. It gets its road shapes only at
        the end, and none if it is cancelled while no worker has it.
      parameters:
        - $ref: "#/components/parameters/RouteCount"
        - $ref: "#/components/parameters/Capacity"
        - $ref: "#/components/parameters/MaxRoutes"
        - $ref: "#/components/parameters/AllowUnassigned"
        - $ref: "#/components/parameters/Vehicles"
        - $ref: "#/components/parameters/Shift"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/Date"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/Sheet"
        - $ref: "#/components/parameters/KeepApart"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/SpeedKmh"
        - $ref: "#/components/parameters/Geometry"
        - $ref: "#/components/parameters/Layout"
        - $ref: "#/components/parameters/TimeLimit"
        - $ref: "#/components/parameters/GapLimit"
        - $ref: "#/components/parameters/Threads"
        - $ref: "#/components/parameters/Seed"
        - $ref: "#/components/parameters/OnlyJson"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/RequestId"
      requestBody: *routingRequest
      responses:
        "202":
          description: The new job, or the one that has this `Idempotency-Key`, as it is now.
          headers:
            Location: {description: The job's path., required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
              example: {id: 7Q2XK4MZJ5WNB3TDFH6RCVLYAE, state: queued, created_at: "2026-03-02T07:00:00Z", attempts: 0}
        "400": {$ref: "#/components/responses/Malformed"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMediaType"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - $ref: "#/components/parameters/RequestId"
    get:
      tags: [jobs]
      operationId: getJob
      summary: Get a job, with its best plan so far
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      tags: [jobs]
      operationId: deleteJob
      summary: Stop a job and remove its data
      responses:
        "204": {description: The job is gone.}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/jobs/{id}/result:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - $ref: "#/components/parameters/RequestId"
    get:
      tags: [jobs]
      operationId: getJobResult
      summary: Get a job's best plan so far, in any form
      description: A job that failed without a plan answers with its `error`, under that problem's status.
      parameters:
        - $ref: "#/components/parameters/Format"
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "409":
          description: "`no_result`: the job has no plan. While one may still come, there is a `Retry-After`."
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Problem"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - $ref: "#/components/parameters/RequestId"
    get:
      tags: [jobs]
      operationId: watchJob
      summary: Follow a job
      parameters:
        - name: Last-Event-ID
          in: header
          description: A browser's `EventSource` sends this by itself. It is `end` once the `end` event has arrived.
          schema: {type: string}
      responses:
        "204": {description: "The client has had `end` already. This stops an `EventSource` from connecting again."}
        "200":
          description: |
            Server-sent events. `progress` holds a `Progress`: the latest at once, then about one a second while the
            plan or a bound improves. `lookup` holds a `Lookup` while addresses are looked up.
            `waiting` holds the queued `Job` when it has a new `waiting_for`. `end` holds the
            finished `Job`, and is the last. A comment is sent after five silent seconds. If the stream closes without
            `end`, open it again. If the job is deleted meanwhile, `end` holds the state `cancelled` and a `not_found` error.
          content:
            text/event-stream:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - $ref: "#/components/parameters/RequestId"
    post:
      tags: [jobs]
      operationId: cancelJob
      summary: Stop a job and keep its best plan
      description: Answers once the job is finished. A job that was finished already stays as it is.
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "503": {$ref: "#/components/responses/JobsUnavailable"}
        default: {$ref: "#/components/responses/Other"}
  /vroom:
    post: &vroom
      tags: [vroom]
      summary: Solve a request in VROOM's protocol
      description: |
        Takes what vroom-express 0.12.0 takes for VROOM 1.15.0, and answers as it does, errors included. The `summary` also
        has `status`, `lower_bound` and `gap`. A key may come with no `Bearer`. The manual's "Moving from VROOM" lists the differences.
      externalDocs: {url: "https://github.com/VROOM-Project/vroom/blob/master/docs/API.md"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [vehicles]}
            example:
              vehicles: [{id: 1, start_index: 0, end_index: 0}]
              jobs: [{id: 7, location_index: 1}]
              matrices: {car: {durations: [[0, 600], [660, 0]]}}
      responses:
        "200":
          description: VROOM's answer, with code 0.
          content:
            application/json:
              schema: {type: object, required: [code, summary, unassigned, routes]}
        default:
          description: Code 1 is the server's failure, 2 a fault in the request (400), 3 a failure to get roads (500), and 4 a request that is too large (413).
          content:
            application/json:
              schema:
                type: object
                required: [code, error]
                properties:
                  code: {type: integer, minimum: 1, maximum: 4}
                  error: {type: string}
  /vroom/:
    post: *vroom
  /optimization:
    post: *vroom
  /vroom/health:
    get:
      tags: [vroom]
      security: []
      summary: The health check of vroom-express
      responses:
        "200": {description: The process is alive. There is no body.}
        default: {$ref: "#/components/responses/Other"}
  /healthz:
    get:
      tags: [operations]
      security: []
      operationId: health
      summary: Whether the process is alive
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        default: {$ref: "#/components/responses/Other"}
  /readyz:
    get:
      tags: [operations]
      security: []
      operationId: readiness
      summary: Whether the process takes new work
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /metrics:
    get:
      tags: [operations]
      security: []
      operationId: metrics
      summary: Prometheus metrics
      responses:
        "200":
          description: The metrics. The service's own begin with `milkrun_`.
          content:
            text/plain:
              schema: {type: string}
              example: milkrun_queue_depth{lane="main"} 0
        default: {$ref: "#/components/responses/Other"}
  /openapi.yaml:
    get:
      tags: [operations]
      security: []
      operationId: openapi
      summary: This description
      responses:
        "200":
          description: The OpenAPI document.
          content:
            application/yaml:
              schema: {type: object}
        default: {$ref: "#/components/responses/Other"}
  /:
    get:
      tags: [operations]
      security: []
      operationId: page
      summary: The dispatcher's page
      responses:
        "200":
          description: A page for a browser.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: "#/components/responses/Other"}
  /driver:
    get:
      tags: [operations]
      security: []
      operationId: driver
      summary: A driver's day on a phone
      description: The day is in the link's fragment, which the browser does not send.
      responses:
        "200":
          description: A page for a browser.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: "#/components/responses/Other"}
  /docs:
    get:
      tags: [operations]
      security: []
      operationId: docs
      summary: This description in an interactive viewer
      responses:
        "200":
          description: A page for a browser.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: "#/components/responses/Other"}
components:
  securitySchemes:
    ApiKey: {type: http, scheme: bearer, description: "Needed under `/v1` if the server has `--api-keys`."}
  parameters:
    JobId: {name: id, in: path, required: true, schema: {type: string}}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        The same key, under the same API key, gives the same job for as long as that is kept. With another body or
        query it is `invalid`. Bodies are compared byte for byte, apart from a form's boundary.
        Without API keys, whoever knows the key can get the job, so use a UUID.
        A key has 1 to 255 characters. It may stand in double quotes, as a structured field: `"k"` and `k` are one key.
      schema: {type: string, minLength: 1}
    RouteCount:
      name: route_count
      in: query
      description: As in the body.
      schema: {type: string, pattern: "^(fewest|any|[1-9][0-9]*)$"}
    Capacity:
      name: capacity
      in: query
      description: A number above 0, or names with numbers, as in `kg:1200,m3:9`.
      schema: {type: string}
    Vehicles: {name: vehicles, in: query, description: How many vehicles there are., schema: {type: integer, minimum: 1}}
    Shift: {name: shift, in: query, description: "The shift of every vehicle, as in `07:00-16:00`.", schema: {type: string}}
    Depot: {name: depot, in: query, description: "For a table: a row's id or name, coordinates as in `60.16,24.74`, or an address.", schema: {type: string}}
    Date:
      name: date
      in: query
      description: The day that is planned. It settles ambiguous dates, and picks the rows of that day. With `time_zone` it gives `time_zero`.
      schema: {type: string, format: date}
    TimeZone: {name: time_zone, in: query, schema: {$ref: "#/components/schemas/TimeZone"}}
    Columns:
      name: columns
      in: query
      description: What headings mean, as in `order:demand,#4:service_time(min),sent:ignore`. The fields are those of a `Column`.
      schema: {type: string}
    Sheet: {name: sheet, in: query, description: The sheet of a workbook that has the stops., schema: {type: string}}
    KeepApart: {name: keep_apart, in: query, description: "Pairs of kinds, as in `plasterboard:rubble,food:waste`.", schema: {type: string}}
    MaxRoutes: {name: max_routes, in: query, description: As in the body., schema: {type: integer, minimum: 1}}
    AllowUnassigned: {name: allow_unassigned, in: query, description: As in the body., schema: {type: boolean}}
    TimeUnit: {name: time_unit, in: query, schema: {$ref: "#/components/schemas/TimeUnit"}}
    SpeedKmh: {name: speed_kmh, in: query, description: As in the options., schema: {type: number, minimum: 0.1, maximum: 1000}}
    Geometry: {name: geometry, in: query, description: As in the options., schema: {type: boolean}}
    Layout: {name: layout, in: query, description: As in the options., schema: {type: boolean}}
    TimeLimit: {name: time_limit, in: query, schema: {$ref: "#/components/schemas/TimeLimit"}}
    GapLimit: {name: gap_limit, in: query, schema: {$ref: "#/components/schemas/GapLimit"}}
    Threads: {name: threads, in: query, schema: {$ref: "#/components/schemas/Threads"}}
    Seed: {name: seed, in: query, schema: {$ref: "#/components/schemas/Seed"}}
    Format:
      name: format
      in: query
      description: |
        The format of the answer. It wins over `Accept`. Among media types that `Accept` rates equally, one that it names
        wins over a wildcard, and then the earlier in this list. If neither names a format, the answer is JSON.
      schema: {type: string, enum: [json, text, svg, geojson, csv, sol, xlsx]}
    OnlyJson:
      name: format
      in: query
      description: This answer has only one form.
      schema: {type: string, enum: [json]}
    RequestId:
      name: X-Request-Id
      in: header
      description: Logged and returned, if it is 1 to 128 letters, digits and `._:/+=@-`. Otherwise the server makes one.
      schema: {type: string}
  headers:
    RequestId:
      description: Finds the request in the server's log.
      required: true
      schema: {type: string}
    RetryAfter:
      description: Seconds to wait before trying again.
      required: true
      schema: {type: integer}
  examples:
    Plan:
      summary: Two routes, proven best
      value:
        status: optimal
        cost: 57
        travel_cost: 57
        late_cost: 0
        lower_bound: 57
        gap: 0
        route_count: 2
        route_count_bound: 2
        capacity: 1
        depot: {id: store, name: Hardware store}
        vehicles: [{id: "1", route_count: 2, return: 57}]
        routes:
          - {vehicle: "1", from: depot, cost: 39, load: 0.6, departure: 0, return: 39,
             stops: [{id: a, number: 1, demand: 0.6, name: School, arrival: 21, start: 21, departure: 21, remaining_load: 0}]}
          - {vehicle: "1", from: depot, cost: 18, load: 0.5, departure: 39, return: 57,
             stops: [{id: b, number: 2, demand: 0.5, arrival: 47, start: 47, departure: 47, remaining_load: 0}]}
        unassigned: []
        unassigned_bound: 0
        travel_source: matrix
        warnings: []
        stats: {queue_seconds: 0, solve_seconds: 0.0001, nodes: 1, stopped_by: proof}
  responses:
    Plan:
      description: A valid plan, with what is proven about it, in the form that `format` or `Accept` asks for.
      headers:
        X-Request-Id: {$ref: "#/components/headers/RequestId"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Plan"}
          examples:
            plan: {$ref: "#/components/examples/Plan"}
        text/plain:
          schema: {type: string, description: "`text`: a sheet for the drivers. Its wording may change."}
        image/svg+xml:
          schema: {type: string, description: "`svg`: a picture of the routes, which is schematic unless every place has a location."}
        application/geo+json:
          schema: {type: object, description: "`geojson`: an RFC 7946 FeatureCollection. It needs places with `lat` and `lon`."}
        text/csv:
          schema: {type: string, description: "`csv`: a row for each visit, then one for each stop that is left out."}
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
          schema: {type: string, format: binary, description: "`xlsx`: a workbook with a summary, all the stops, the vehicles, and a sheet for each driver."}
        text/x-cvrplib-sol:
          schema: {type: string, description: "`sol`: a CVRPLIB solution, which lists each stop by its `number`."}
    Job:
      description: The job as it is now.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Unauthorized:
      description: "`unauthorized`: the server has API keys, and the request has none of them."
      headers:
        WWW-Authenticate: {required: true, schema: {type: string}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NoSuchJob:
      description: "`not_found`: the job was deleted, has expired or belongs to another API key, or the id is wrong."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    JobsUnavailable:
      description: |
        `unavailable`: NATS does not answer, or the process is shutting down. Without `Retry-After`, this server has
        no jobs, and `detail` says why.
      headers:
        Retry-After: {description: Seconds to wait before trying again., schema: {type: integer}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Healthy:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {type: string, enum: [ok]}
          example: {status: ok}
    Malformed:
      description: "`malformed`: the body cannot be parsed, repeats a key, or goes on after its end."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Bad Request, status: 400, code: malformed, line: 1, column: 14,
                    detail: 'line 1, column 14: the key "stops" is repeated; keep one'}
    TooLarge:
      description: "`too_large`: past a limit, which is named with its flag. By default 64 MiB after decompression, 5,000 stops or items, 500 vehicles, and JSON nested 100 deep; less on a server with little memory."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Request Entity Too Large, status: 413, code: too_large,
                    detail: "there are more than 5000 stops; send fewer, or raise --max-stops"}
    UnsupportedMediaType:
      description: "`unsupported_media_type`: the `Content-Type` or `Content-Encoding` is not one that is read, or the body is an `.xls` or `.ods` workbook."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Unsupported Media Type, status: 415, code: unsupported_media_type,
                    detail: 'the Content-Encoding "br" is not supported; use gzip or none'}
    Unprocessable:
      description: |
        `invalid`: a wrong value or type, or an unknown field. `infeasible`: it is proven that no plan exists.
        `no_plan_found`: time ran out with neither a plan nor that proof.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          examples:
            invalid:
              value:
                title: Unprocessable Entity
                status: 422
                code: invalid
                detail: '/stops/3/demand: stop "d": must be at least 0, not -1'
                errors: [{pointer: /stops/3/demand, detail: 'stop "d": must be at least 0, not -1'}]
            infeasible:
              value:
                title: Unprocessable Entity
                status: 422
                code: infeasible
                detail: '/stops/0: no roads lead from the depot to stop "a"; check its column in the matrix, or remove it'
                errors: [{pointer: /stops/0, detail: 'no roads lead from the depot to stop "a"; check its column in the matrix, or remove it'}]
            no_plan_found:
              value: {title: Unprocessable Entity, status: 422, code: no_plan_found,
                      detail: "5 s passed with neither a plan nor a proof that there is none; raise time_limit, or allow more routes"}
    Busy:
      description: |
        `busy`: the queue is full, or the wait for memory and a worker passed its limit. For a job, the backlog or the
        store is full. `rate_limited`: this key or client is past the server's rate limit.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Too Many Requests, status: 429, code: busy,
                    detail: "every worker is busy and the queue is full (--queue-size); try again after Retry-After"}
    Internal:
      description: "`internal`: a fault of the service, which affects this request alone."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Internal Server Error, status: 500, code: internal, request_id: 7Q2XK4MZ,
                    detail: the service failed; its operator can find the cause in the log by request_id}
    MapService:
      description: "`map_service`: the map service or the geocoder gave no answer. Road times are never estimated in its place."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Bad Gateway, status: 502, code: map_service,
                    detail: "the map service answered with status 503; try again later, or send a matrix"}
    Unavailable:
      description: "`unavailable`: the process is shutting down."
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Service Unavailable, status: 503, code: unavailable, detail: the service is shutting down}
    Other:
      description: Any other error, such as `not_found` or `method_not_allowed`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example: {title: Method Not Allowed, status: 405, code: method_not_allowed, detail: use POST for /v1/solve}
  schemas:
    SolveRequest:
      type: object
      additionalProperties: false
      required: [stops]
      properties: &request
        depot: {$ref: "#/components/schemas/Depot"}
        depots:
          type: array
          maxItems: 500
          description: "In place of `depot`. Each needs an `id`. Every depot has all goods, and takes any collection."
          items: {$ref: "#/components/schemas/Depot"}
        stops:
          type: array
          description: May be empty.
          items: {$ref: "#/components/schemas/Stop"}
        capacity:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: |
            What one route can carry, unless its vehicle has a capacity of its own. A plain number must be above 0.
            Left out, it is unlimited, and no stop may have a demand.
        matrix:
          allOf: [{$ref: "#/components/schemas/Matrix"}]
          description: "Travel times, or any other cost. It may be left out if every place has a `location`; see `TravelSource`."
        distances:
          allOf: [{$ref: "#/components/schemas/Matrix"}]
          description: |
            Distances in any unit. From `lat` and `lon` they are in metres, and from `x` and `y` they are the straight
            lines. A rule of distance is an error where there are no distances.
        profiles:
          type: object
          maxProperties: 32
          description: Tables of their own for some vehicles, by the name that a vehicle gives as its `profile`.
          additionalProperties: {$ref: "#/components/schemas/Profile"}
        route_count:
          description: |
            `fewest`: the fewest routes for which a plan exists, then the lowest cost. `any`: the lowest cost. A number:
            exactly that many routes. Each route from a depot has a stop, and opening routes count. The default is `any`
            in a request with `costs`, `tolls`, `skip_cost`, `finish_rate` or `move_cost`, and otherwise `fewest`.
          oneOf:
            - {type: string, enum: [fewest, any]}
            - {type: integer, minimum: 1}
        max_routes: {type: integer, minimum: 1, description: At most this many routes.}
        vehicles:
          type: array
          minItems: 1
          description: By default there is one, `"1"`, with no limits.
          items: {$ref: "#/components/schemas/Vehicle"}
        allow_unassigned:
          type: boolean
          description: If true, the first aim is to leave out as few stops as possible. Stops on board and `next_stops` never are.
        collect_last:
          type: boolean
          description: If true, no stop with a demand follows one that collects for the end of the same route.
        keep_apart:
          type: array
          maxItems: 10000
          description: Pairs of kinds that never share a route, such as `[["plasterboard", "rubble"]]`. They may involve at most 64 of the stops' kinds.
          items: {type: array, minItems: 2, maxItems: 2, items: {$ref: "#/components/schemas/Word"}}
        finish_rate:
          type: number
          minimum: 0
          maximum: 1.0e+6
          description: |
            The cost of each unit of time from the earliest `shift.start` of all vehicles, where a missing one is 0, until
            the last vehicle finishes. A high rate shares the work, so that all are home soonest.
        move_cost:
          type: number
          minimum: 0
          description: Added for each stop that is served by another vehicle than the one that `initial_routes` names for it.
        begin:
          type: string
          enum: [early, late]
          description: |
            Under `early`, the default, a vehicle begins at `shift.start`, unless it has `breaks`, `max_duration` or
            `per_duty_time`. Under `late`, it begins as late as it can at no more cost and with no later finish. A vehicle
            that is under way always begins at `shift.start`.
        time_unit: {$ref: "#/components/schemas/TimeUnit"}
        time_zero:
          allOf: [{$ref: "#/components/schemas/DateTime"}]
          description: "The instant that time 0 stands for. If a time is a date-time, the default is the midnight before the earliest."
        time_zone: {$ref: "#/components/schemas/TimeZone"}
        initial_routes:
          type: array
          description: |
            A plan to start from. If it is valid, the answer is that plan unless a strictly better one is found.
            Otherwise it is repaired, with a warning. Stops that are no longer in the request are dropped.
          items: {$ref: "#/components/schemas/PlannedRoute"}
        options: {$ref: "#/components/schemas/Options"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    EvaluateRequest:
      type: object
      description: A `SolveRequest` with a plan.
      additionalProperties: false
      required: [stops, routes]
      properties:
        <<: *request
        routes:
          type: array
          description: Each vehicle drives its own in this order. A route that names no vehicle is given one.
          items: {$ref: "#/components/schemas/PlannedRoute"}
    Depot:
      type: object
      description: Where vehicles load, and where routes end. Optional when there is a matrix. Its id defaults to `depot`.
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string, maxLength: 500}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        index: {$ref: "#/components/schemas/Index"}
        reload_time: {type: number, minimum: 0, description: "Spent before every route that leaves the depot, the first included."}
        time_window:
          allOf: [{$ref: "#/components/schemas/TimeWindow"}]
          description: "Loading begins within it."
        metadata: {$ref: "#/components/schemas/Metadata"}
    Stop:
      type: object
      description: One whole delivery or collection. Its id defaults to its position, counted from `"1"`.
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string, maxLength: 500}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        index: {$ref: "#/components/schemas/Index"}
        demand:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "What is unloaded here; 0 by default."
        collect:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "Loaded once the demand is unloaded, and carried to the route's end, or to `deliver_to`. The load must fit on every leg."
        deliver_to:
          allOf: [{$ref: "#/components/schemas/Id"}]
          description: |
            The stop at which `collect` is unloaded, later on the same route. A stop is in at most one such pair, and
            a pair is served or left out as one.
        split:
          type: boolean
          description: |
            If true, a demand that no vehicle can carry is cut into full loads and a rest. A full load is the greatest share
            of the order that a vehicle which may serve it can carry. Each part is then a stop of its own, with a `part`
            number beside its `id`. Only the last part collects. A stop that is in a pair, or on board, is not cut.
        kind:
          allOf: [{$ref: "#/components/schemas/Word"}]
          description: "What `keep_apart` speaks of."
        skills:
          type: array
          maxItems: 100
          description: "A vehicle serves the stop only if it has them all."
          items: {$ref: "#/components/schemas/Word"}
        vehicles:
          type: array
          maxItems: 5000
          description: "The only vehicles that may serve the stop."
          items: {$ref: "#/components/schemas/Id"}
        service_time: {type: number, minimum: 0, description: Spent at the stop.}
        by_type:
          type: array
          maxItems: 100
          description: Other times for the vehicles of some types.
          items: {$ref: "#/components/schemas/TypedTimes"}
        setup_time:
          type: number
          minimum: 0
          description: |
            Added to the service, unless the vehicle comes from the same row of the matrix or, with no matrix, from the same
            coordinates. So it parks once for several orders. `start`, windows and lateness speak of when the setup begins.
        time_window: {$ref: "#/components/schemas/TimeWindow"}
        time_windows:
          type: array
          maxItems: 100
          description: "In place of `time_window`. Service starts within one of them."
          items: {$ref: "#/components/schemas/TimeWindow"}
        ready_at:
          allOf: [{$ref: "#/components/schemas/Time"}]
          description: "The loading of its route begins no earlier. Such a stop is never on an opening route."
        late_rate:
          type: number
          minimum: 0
          maximum: 1.0e+6
          description: |
            The cost of each unit of time by which service starts after `due`, which is 0 by default. It counts to
            twelve decimals.
        due: {$ref: "#/components/schemas/Time"}
        skip_cost:
          type: number
          minimum: 0
          description: |
            Makes the stop optional, with or without `allow_unassigned`. Leaving it out adds this to the cost, and counts in
            no number of stops left out. A pair has it on both stops or on neither.
        priority:
          type: integer
          minimum: 0
          maximum: 100
          description: For a stop that is not optional; 0 by default. The first aim is to leave out the least sum of priorities.
        metadata: {$ref: "#/components/schemas/Metadata"}
    Amount:
      description: |
        A number, or an object of named numbers such as `{"kg": 300, "m3": 1.2}`, in one form throughout a request and
        its answer. A name that a stop leaves out is 0. A name that a stop uses and a capacity lacks is an error. A name
        has at most 100 bytes, and a capacity is at most 1e300. All capacities together may have 16 names.
      oneOf:
        - {type: number, minimum: 0}
        - {type: object, maxProperties: 16, additionalProperties: {type: number, minimum: 0}}
    Word:
      type: string
      minLength: 1
      maxLength: 500
    Matrix:
      type: array
      description: |
        A row for each place that is left, and a column for each that is reached. Without `index` the order is the
        depots, the stops, the vehicles' starts, then their ends. It need not be symmetric or obey the triangle
        inequality. The diagonal is ignored, whatever it holds.
      items:
        type: array
        items: {type: number, nullable: true, description: "At least 0. `null`, or 1e9 and above, means no road."}
    TypedTimes:
      type: object
      description: What a stop takes for the vehicles of one `type`. A time that is left out is the stop's own.
      additionalProperties: false
      required: [type]
      properties:
        type: {type: string, maxLength: 500}
        setup_time: {type: number, minimum: 0}
        service_time: {type: number, minimum: 0}
    Profile:
      type: object
      description: The tables of the vehicles that name this profile. They use neither of the request's.
      additionalProperties: false
      properties:
        matrix: {$ref: "#/components/schemas/Matrix"}
        distances: {$ref: "#/components/schemas/Matrix"}
        tolls:
          description: What each leg costs, beside its time and distance. It is part of `travel_cost`.
          allOf: [{$ref: "#/components/schemas/Matrix"}]
    TimeWindow:
      type: object
      description: Service starts within it. A vehicle that is early waits.
      additionalProperties: false
      properties:
        earliest: {$ref: "#/components/schemas/Time"}
        latest: {$ref: "#/components/schemas/Time"}
    Time:
      description: |
        A number in the matrix's unit, counted from a zero that the client chooses. With `time_unit` it may be a clock
        time since midnight, such as `"08:30"`, `"08:30:15"` or, on the next day, `"25:30"`. It may also be a
        date-time. Where there is a `time_zero`, a clock time is that time on the clock on the day of `time_zero`.
      oneOf:
        - {type: number, minimum: -4.0e+12, maximum: 4.0e+12}
        - {type: string, pattern: "^[0-9]{1,3}:[0-5][0-9](:[0-5][0-9])?$"}
        - {$ref: "#/components/schemas/DateTime"}
    DateTime:
      type: string
      pattern: "^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt ][0-9]{2}:[0-9]{2}"
      description: |
        RFC 3339, such as `"2027-03-02T08:30:00+01:00"`. The seconds may be left out. One with no offset is in `time_zone`.
        A time that the clocks skip as summer time begins is `invalid`. It needs a `time_unit`.
    TimeZone:
      type: string
      description: An IANA zone, such as `Europe/Helsinki`, for the views and for date-times with no offset.
    TimeUnit:
      type: string
      enum: [seconds, minutes, hours]
      description: The unit of the matrix and of every time. Times in answers are numbers in it. With `lat` and `lon` and no matrix, `seconds` by default.
    Vehicle:
      type: object
      description: Drives one route after another. Its id defaults to its position, counted from `"1"`.
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string, maxLength: 500}
        shift: {$ref: "#/components/schemas/Shift"}
        max_routes: {type: integer, minimum: 1, description: "At most this many routes, an opening one included."}
        start: {$ref: "#/components/schemas/Start"}
        start_at_first_stop:
          type: boolean
          description: |
            Its day begins at the first stop that it serves, with the goods of that route on board. The drive there takes
            no time and costs nothing. It cannot stand beside `start`.
        end:
          description: Where its last route ends; its home by default. With `last_stop`, its day ends at the last stop that it serves.
          oneOf:
            - {$ref: "#/components/schemas/End"}
            - {type: string, enum: [last_stop]}
        depot:
          allOf: [{$ref: "#/components/schemas/Id"}]
          description: "Its home; the first depot by default. Without a `start`, its first route loads there."
        reload_depots:
          type: array
          maxItems: 500
          description: "Where its later routes may load; its home by default. A route ends where the next one loads."
          items: {$ref: "#/components/schemas/Id"}
        next_stops:
          type: array
          description: "The first stops that it serves, in this order, on one route or several. They are never left out."
          items: {$ref: "#/components/schemas/Id"}
        capacity:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "Replaces the request's, which may then be left out."
        skills:
          type: array
          maxItems: 5000
          description: "What it offers to stops that ask for skills."
          items: {$ref: "#/components/schemas/Word"}
        take_all_breaks: {type: boolean, default: false, description: "If it has a route it takes all its breaks, in their order, and finishes no sooner than the last."}
        breaks:
          type: array
          maxItems: 8
          description: "The breaks that it has not yet taken."
          items: {$ref: "#/components/schemas/Break"}
        max_duration: {type: number, minimum: 0, description: "Limits its duty time, from its `begin` to its finish."}
        max_travel_time: {type: number, minimum: 0, description: A limit on its whole day.}
        max_distance: {type: number, minimum: 0, description: A limit on its whole day.}
        max_stops: {type: integer, minimum: 0, description: A limit on its whole day.}
        profile: {type: string, maxLength: 500, description: "One of the request's `profiles` or, with a map service, one of the server's."}
        type: {type: string, maxLength: 500, description: "What the stops' `by_type` speaks of."}
        speed_factor: {type: number, minimum: 0.001, maximum: 1000, description: Its travel times are divided by this.}
        costs: {$ref: "#/components/schemas/Costs"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Break:
      type: object
      description: |
        A span in which the vehicle does nothing, and which starts from `earliest` to `latest`. It may interrupt driving or
        waiting, but not loading or service. It is owed only if the vehicle begins before `latest` and finishes after it.
      additionalProperties: false
      required: [duration]
      properties:
        duration: {type: number, minimum: 0}
        earliest: {$ref: "#/components/schemas/Time"}
        latest: {$ref: "#/components/schemas/Time"}
        time_windows:
          type: array
          maxItems: 100
          description: In place of `earliest` and `latest`, which are otherwise required. Each has both ends, and the last says whether the break is owed.
          items: {$ref: "#/components/schemas/TimeWindow"}
        max_load:
          description: The most that may be on board. The break then comes after the day's first loading. It is not for a vehicle with a `start`.
          allOf: [{$ref: "#/components/schemas/Amount"}]
    Costs:
      type: object
      additionalProperties: false
      properties:
        fixed: {type: number, minimum: 0, default: 0, description: Paid if the vehicle has a route.}
        per_route: {type: number, minimum: 0, default: 0}
        per_travel_time: {type: number, minimum: 0, maximum: 1.0e+6, default: 1}
        per_distance: {type: number, minimum: 0, maximum: 1.0e+6, description: 0 by default. It needs distances.}
        per_service_time: {type: number, minimum: 0, maximum: 1.0e+6, description: For the setup and service times of its stops; 0 by default.}
        per_duty_time: {type: number, minimum: 0, maximum: 1.0e+6, description: "For the time from its `begin` to its finish; 0 by default."}
    End:
      type: object
      description: A place at which a vehicle's day ends. It needs no id.
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string, maxLength: 500}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        index: {$ref: "#/components/schemas/Index"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Shift:
      type: object
      description: The vehicle begins no earlier than `start`, 0 by default, and finishes its last route by `end`.
      additionalProperties: false
      properties:
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}
    Start:
      type: object
      description: |
        Where the vehicle is now, and what it carries. Its first route, the opening one, leads from there. Unless it is
        parked, the vehicle is under way, and has that route even if it serves no stop. It needs no id.
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string, maxLength: 500}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        index: {$ref: "#/components/schemas/Index"}
        onboard:
          type: array
          description: |
            The opening route delivers to exactly these stops, so to none for `[]`. It may also serve stops without a demand
            that collect, or that receive a pair's load. Send a pair whose load is on board as one stop with that demand.
          items: {$ref: "#/components/schemas/Id"}
        load:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: |
            Without `onboard`, general stock for any stops. It takes room until it is delivered or the opening route
            ends. The default is all the room that `collected` leaves.
        collected:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "What was collected earlier. It takes room until the opening route ends."
        parked:
          type: boolean
          description: |
            If true, the vehicle need not move: if it serves no stop, it has no routes and costs nothing. A driver who
            begins at home with an empty van is parked, with `"onboard": []`.
        metadata: {$ref: "#/components/schemas/Metadata"}
    Id:
      description: Unique among the places, the vehicles or the items. A number is answered as a string.
      oneOf:
        - {type: string, minLength: 1, maxLength: 500}
        - {type: integer}
    Index:
      type: integer
      minimum: 0
      description: |
        The place's row in the matrix, given for all places or none. Rows may go unused, and places that share a row
        are 0 apart.
    Location:
      description: One kind throughout a request. `lat` and `lon` are WGS 84 degrees. Where they give road times, a place far from any road (1 km by default) is `invalid`.
      oneOf:
        - type: object
          additionalProperties: false
          required: [lat, lon]
          properties:
            lat: {type: number, minimum: -90, maximum: 90}
            lon: {type: number, minimum: -180, maximum: 180}
        - type: object
          description: Within ±3e8 when there is no matrix.
          additionalProperties: false
          required: [x, "y"]
          properties:
            x: {type: number}
            "y": {type: number}
    Address: {type: string, maxLength: 500, description: "Shown to the driver. A server with a geocoder looks it up if the place has no `location` and the request no matrix."}
    Details:
      type: object
      description: Texts for the driver, such as a phone number or a gate code.
      maxProperties: 20
      additionalProperties: {type: string}
    Metadata:
      description: Any JSON value of the client's own. It is echoed, and never logged.
    PlannedRoute:
      description: |
        A list of stop ids, or a route of an earlier answer, of which only these fields are read. Where `from` does
        not say, a vehicle's opening route is the first that holds a stop on board, or else the first that can be its own.
      oneOf:
        - type: array
          items: {$ref: "#/components/schemas/Id"}
        - type: object
          required: [stops]
          properties:
            vehicle: {$ref: "#/components/schemas/Id"}
            from: {type: string, description: "`depot`, `start` or `first_stop`."}
            depot:
              allOf: [{$ref: "#/components/schemas/Id"}]
              description: Where the route loads. It is read only in a request with `depots`.
            stops:
              type: array
              items:
                type: object
                required: [id]
                properties:
                  id: {$ref: "#/components/schemas/Id"}
                  part: {type: integer, minimum: 1, description: "Which part of a stop that is split; by default, the next."}
    Options:
      type: object
      additionalProperties: false
      properties:
        time_limit: {$ref: "#/components/schemas/TimeLimit"}
        gap_limit: {$ref: "#/components/schemas/GapLimit"}
        threads: {$ref: "#/components/schemas/Threads"}
        seed: {$ref: "#/components/schemas/Seed"}
        speed_kmh:
          type: number
          minimum: 0.1
          maximum: 1000
          description: The speed along great circles, where times are estimated; 30 by default.
        geometry:
          type: boolean
          description: Adds each route's road shape. It needs `lat` and `lon`, and a server with a map service.
        layout:
          type: boolean
          description: Gives every place in the answer a `position`, unless all have a `location`. The format `svg` implies it.
    TimeLimit:
      type: number
      minimum: 0
      exclusiveMinimum: true
      description: Seconds from the moment a worker takes the request; 5 by default. At most the server's maximum, 60 by default.
    GapLimit:
      type: number
      minimum: 0
      maximum: 1
      description: Stop once the route count is proven and `gap` is at most this; 0 by default.
    Threads:
      type: integer
      minimum: 1
      description: Use at most this many cores; by default, those that are idle.
    Seed:
      type: integer
      format: int64
      description: Varies the search; 0 by default.
    Plan:
      type: object
      required: [status, cost, travel_cost, late_cost, lower_bound, gap, route_count, route_count_bound, depot, vehicles,
                 routes, unassigned, unassigned_bound, travel_source, warnings, stats]
      properties:
        status: {$ref: "#/components/schemas/Status"}
        cost: {type: number, description: "The sum of `travel_cost`, `late_cost`, `vehicle_cost`, `finish_cost`, `move_cost` and `skip_cost`."}
        travel_cost: {type: number, description: Travel time and distance at the vehicles' rates.}
        late_cost: {type: number}
        vehicle_cost: {type: number, description: "The vehicles' `fixed`, `per_route`, `per_duty_time` and `per_service_time` costs."}
        finish_cost: {type: number, description: What `finish_rate` adds.}
        move_cost: {type: number, description: What the stops that changed their vehicle add.}
        skip_cost: {type: number, description: What the optional stops that are left out add.}
        travel_time: {type: number}
        distance: {type: number, description: Given where it is known.}
        distance_unit: {type: string, enum: [metres], description: Given where the distances come from `lat` and `lon`.}
        lower_bound:
          type: number
          description: "Proven: no plan with as many routes as this one costs less (under `any`: no plan at all)."
        gap: {type: number, minimum: 0, maximum: 1, description: "(`cost` − `lower_bound`) / `cost`; 0 when `cost` is 0."}
        route_count: {type: integer}
        route_count_bound: {type: integer, description: "Proven: no plan has fewer routes, whatever `route_count` asked for."}
        capacity:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "The request's, if it has one."
        depot: {$ref: "#/components/schemas/Site"}
        depots:
          type: array
          maxItems: 500
          description: "The request's `depots`, if it has that list. `depot` is then the first of them."
          items: {$ref: "#/components/schemas/Site"}
        vehicles:
          type: array
          description: All of them, in the request's order.
          items: {$ref: "#/components/schemas/VehicleSummary"}
        routes:
          type: array
          description: Each vehicle's routes together, in driving order.
          items: {$ref: "#/components/schemas/Route"}
        unassigned:
          type: array
          description: Stops that are left out, under `allow_unassigned` or for their `skip_cost`.
          items: {$ref: "#/components/schemas/Unassigned"}
        unassigned_bound:
          type: integer
          description: |
            Proven: no plan that leaves out as much priority leaves out fewer stops. Skipped stops do not count. The other
            bounds speak of plans that leave out as much priority and as many stops as this one.
        time_unit: {$ref: "#/components/schemas/TimeUnit"}
        time_zero: {type: string, format: date-time, description: "The instant that time 0 stands for, if the request gives or implies one."}
        time_zone: {$ref: "#/components/schemas/TimeZone"}
        travel_source: {$ref: "#/components/schemas/TravelSource"}
        traffic_at: {type: string, format: date-time, description: "The instant whose traffic the times are for, if the map service knows the traffic."}
        attribution: {type: string, maxLength: 500, description: "The credit to show beside what came from a map."}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Warning"}
        stats: {$ref: "#/components/schemas/Stats"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Evaluation:
      type: object
      description: |
        The fields are as in `Plan`. Costs and times leave out unknown stops, count a missing road as 0, and serve
        a stop late where its window is missed. Each vehicle's `begin` and breaks are chosen as a solve would choose them.
      required: [valid, cost, travel_cost, late_cost, route_count, depot, vehicles, routes, unassigned, violations,
                 travel_source, warnings]
      properties:
        valid: {type: boolean, description: True if there are no violations.}
        cost: {type: number}
        travel_cost: {type: number}
        late_cost: {type: number}
        vehicle_cost: {type: number}
        finish_cost: {type: number}
        move_cost: {type: number}
        skip_cost: {type: number}
        travel_time: {type: number}
        distance: {type: number}
        distance_unit: {type: string, enum: [metres]}
        route_count: {type: integer}
        depot: {$ref: "#/components/schemas/Site"}
        depots:
          type: array
          maxItems: 500
          description: "The request's `depots`, if it has that list. `depot` is then the first of them."
          items: {$ref: "#/components/schemas/Site"}
        vehicles:
          type: array
          items: {$ref: "#/components/schemas/VehicleSummary"}
        routes:
          type: array
          description: One for each route of the request, in the same order.
          items: {$ref: "#/components/schemas/Route"}
        unassigned:
          type: array
          description: The stops on no route. The reason is `skipped`, `too_large`, `skills` or `vehicles` where one of those holds, and otherwise `no_room`.
          items: {$ref: "#/components/schemas/Unassigned"}
        violations:
          type: array
          items: {$ref: "#/components/schemas/Violation"}
        time_unit: {$ref: "#/components/schemas/TimeUnit"}
        time_zero: {type: string, format: date-time, description: "The instant that time 0 stands for, if the request gives or implies one."}
        time_zone: {$ref: "#/components/schemas/TimeZone"}
        travel_source: {$ref: "#/components/schemas/TravelSource"}
        traffic_at: {type: string, format: date-time, description: "The instant whose traffic the times are for, if the map service knows the traffic."}
        attribution: {type: string, maxLength: 500, description: "The credit to show beside what came from a map."}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Warning"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Violation:
      type: object
      required: [code, pointer, detail]
      properties:
        code:
          type: string
          enum: [unknown_stop, repeated_stop, missing_stop, empty_route, overload, missing_road, route_count,
                 unknown_vehicle, opening_route, onboard, time_window, shift_end, vehicle_routes, unknown_depot, depot,
                 depot_window, pair, skills, vehicles, keep_apart, collect_last, next_stops, ready_at, break, max_stops,
                 max_distance, max_travel_time, max_duration]
          description: |
            Most are named for the field whose rule is broken. `depot`: a route loads where its vehicle may not.
            `depot_window`: loading begins after the depot's window. `pair`: the stops of a `deliver_to` are not on one route
            in that order. `overload`: the load does not fit on some leg. `empty_route`: a route from a depot, or of a parked vehicle,
            serves no stop. `opening_route`: a vehicle under way must have one route from its `start`, as its first, even if that is empty.
            `vehicle_routes`: a vehicle has more than its `max_routes`. `route_count` also covers the request's `max_routes`.
        pointer:
          type: string
          description: The JSON pointer of the route or its stop as it was posted, or else of the stop, start, break or entry of `next_stops` at fault.
        detail: {type: string}
    TravelSource:
      type: string
      enum: [matrix, euclidean, osrm, ors, valhalla, google, estimate]
      description: |
        Where the costs came from. `matrix`: the request's. `euclidean`: straight lines between `x` and `y`. `osrm`, `ors`
        (openrouteservice), `valhalla` or `google`: that service's road times between `lat` and `lon`. `estimate`: great circles at `speed_kmh`, where the server
        has no map service.
    VehicleSummary:
      type: object
      required: [id, route_count]
      properties:
        id: {type: string}
        name: {type: string}
        start: {$ref: "#/components/schemas/Site"}
        end: {$ref: "#/components/schemas/Site"}
        capacity:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "Its own, if the request gives it one."
        route_count: {type: integer}
        begin: {type: number, description: "When its day begins, if it drives a route."}
        return: {type: number, description: "When it finishes its last route, if it drives any."}
        cost: {type: number, description: "That of its routes, plus its `fixed`, `per_route`, `per_duty_time` and `per_service_time` costs."}
        travel_time: {type: number}
        distance: {type: number}
        breaks:
          type: array
          maxItems: 8
          description: "Those that it takes, in order of time."
          items: {$ref: "#/components/schemas/TakenBreak"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    TakenBreak:
      type: object
      required: [number, start, end]
      properties:
        number: {type: integer, minimum: 1, description: "Counts the vehicle's `breaks` in the request from 1."}
        start: {type: number}
        end: {type: number}
    Position:
      type: object
      description: Where to draw a place, under `options.layout`. Distances resemble the travel costs; directions mean nothing.
      required: [x, "y"]
      properties:
        x: {type: number}
        "y": {type: number}
    Site:
      type: object
      description: A depot, with its id filled in, or a vehicle's start or end.
      properties:
        position: {$ref: "#/components/schemas/Position"}
        id: {type: string}
        name: {type: string}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        index: {$ref: "#/components/schemas/Index"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Route:
      type: object
      description: One load. Times are in the matrix's unit, and once the vehicle has begun, everything happens as early as it can.
      required: [vehicle, from, cost, load, departure, return, stops]
      properties:
        vehicle: {type: string}
        from: {type: string, enum: [depot, start, first_stop], description: "`start` for a vehicle's opening route, and `first_stop` for its first under `start_at_first_stop`."}
        depot: {type: string, description: The id of the depot where it loads. Only a route from a depot has one.}
        to:
          type: string
          enum: [depot, end, last_stop]
          description: "Where it ends: at a depot, at the place of its vehicle's `end`, or at its last stop."
        to_depot: {type: string, description: "The id of the depot where it ends, if it ends at one."}
        cost: {type: number, description: "Its travel at the vehicle's rates, plus lateness."}
        load:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "The sum of its demands."
        loading: {type: number, description: When its loading begins. An opening route has none.}
        departure: {type: number, description: "When its loading ends, even if a break starts then."}
        latest_departure: {type: number, description: The last that costs no more and finishes no later.}
        return: {type: number}
        travel_time: {type: number}
        distance: {type: number}
        stops:
          type: array
          items: {$ref: "#/components/schemas/Visit"}
        navigation_urls:
          type: array
          description: |
            Google Maps links that cover the route in order, if all its places have `lat` and `lon`. Each has at most
            three waypoints, and begins where the last one ended.
          items: {type: string}
        geometry: {$ref: "#/components/schemas/LineString"}
    LineString:
      type: object
      description: The roads that a route follows, as GeoJSON. Where it is asked for and left out, a warning says why.
      required: [type, coordinates]
      properties:
        type: {type: string, enum: [LineString]}
        coordinates:
          type: array
          minItems: 2
          items: {type: array, minItems: 2, maxItems: 2, items: {type: number}, description: "Longitude, then latitude."}
    Visit:
      type: object
      required: [id, number, demand, arrival, start, departure, remaining_load]
      properties:
        id: {type: string}
        part: {type: integer, minimum: 1, description: Counts the parts of a stop that is split from 1.}
        number: {type: integer, minimum: 1, description: "Counts the request's stops from 1, as CVRPLIB numbers customers."}
        demand: {$ref: "#/components/schemas/Amount"}
        collect:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "What is loaded here."
        deliver_to: {type: string, description: "The stop at which that is unloaded, if the two are a pair."}
        position: {$ref: "#/components/schemas/Position"}
        name: {type: string}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        arrival: {type: number}
        start: {type: number, description: "When the service begins, or its setup."}
        departure: {type: number}
        late_by: {type: number, description: "How long after `due` the service starts, if the stop is late and has a `late_rate`."}
        remaining_load:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "What is left of the demands of the route on leaving."
        carried:
          allOf: [{$ref: "#/components/schemas/Amount"}]
          description: "All that is on board on leaving."
        priority: {type: integer, description: "The stop's, unless it is 0."}
        navigation_url: {type: string, description: "A Google Maps link to the stop, if it has `lat` and `lon`."}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Unassigned:
      type: object
      required: [id, number, reason, detail]
      properties:
        id: {type: string}
        part: {type: integer, minimum: 1, description: Counts the parts of a stop that is split from 1.}
        number: {type: integer, minimum: 1, description: "Counts the request's stops from 1."}
        position: {$ref: "#/components/schemas/Position"}
        name: {type: string}
        location: {$ref: "#/components/schemas/Location"}
        address: {$ref: "#/components/schemas/Address"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        details: {$ref: "#/components/schemas/Details"}
        reason:
          type: string
          enum: [too_large, unreachable, time_window, skills, vehicles, limit, ready_at, break, keep_apart, pair,
                 depot_window, collect_last, next_stops, no_room, skipped]
          description: |
            `too_large`: no vehicle can carry it. `unreachable`: no road leads there and back. `time_window`: it cannot be
            served in time. `skills`: no vehicle that has them all can take it. `vehicles`: none of those that it allows can.
            `limit`: one of a vehicle's `max_` fields is in the way. `ready_at`: its goods are ready too late. `break`: a break is
            in the way. `keep_apart`: its kind may not join the routes that could take it. `pair`: the other stop of its pair
            cannot be served. `depot_window`: its route could not load within a depot's window. `collect_last`: it would put
            a delivery after a collection. `next_stops`: the vehicles must serve other stops first. `no_room`: it does not fit
            in with the other stops. `skipped`: it is optional, and its `skip_cost` is paid.
        priority: {type: integer, description: "The stop's, unless it is 0."}
        skip_cost: {type: number, description: "The stop's, if it is optional."}
        detail: {type: string, description: What would let it be served.}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Reading:
      type: object
      required: [request, columns, warnings]
      properties:
        request: {$ref: "#/components/schemas/SolveRequest"}
        rows: {type: array, items: {type: integer}, description: "The row of each stop in its table, counted from 1."}
        columns: {type: array, items: {$ref: "#/components/schemas/Column"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
    Column:
      type: object
      required: [file, column, heading, field]
      properties:
        file: {type: string, enum: [stops, vehicles, matrix]}
        sheet: {type: string, description: The table's name in a workbook.}
        column: {type: integer, minimum: 1}
        heading: {type: string}
        sample: {type: string, description: The start of its first cell that is filled.}
        field:
          type: string
          description: What it was read as, or `ignore`. Those from `count` on are for vehicles, and those from `from` on for a matrix of pairs.
          enum: [ignore, id, name, address, street, house_number, postcode, city, region, country, details, lat, lon, x, "y",
                 location, depot_lat, depot_lon, matrix_index, demand, collect, deliver_to, split, service_time, setup_time,
                 earliest, latest, time_window, ready_at, due, late_rate, date, priority, skip_cost, skills, vehicles, kind, depot,
                 type, count, capacity, shift, shift_start, shift_end, break_duration, break_window, break_earliest, break_latest,
                 max_routes, max_stops, max_duration, max_travel_time, max_distance, profile, speed_factor, fixed_cost, per_route,
                 per_distance, per_travel_time, per_duty_time, reload_depots, next_stops, onboard, start, start_lat, start_lon, end,
                 end_lat, end_lon, from, to, travel_time, distance]
        unit: {type: string, description: "The unit of its numbers, or the name of its load."}
        guessed: {type: boolean, description: Set if the heading alone did not settle how it is read.}
        note: {type: string, description: "What was guessed, or why it was not read."}
    MatchedAddress:
      type: string
      maxLength: 500
      description: What the geocoder found for `address`. One that is sent with a `location` is echoed.
    GeocodeRequest:
      type: object
      additionalProperties: false
      required: [addresses]
      properties:
        addresses: {type: array, maxItems: 10, items: {type: string, minLength: 1, maxLength: 500}}
        near: {$ref: "#/components/schemas/Location"}
    Geocoding:
      type: object
      required: [results, attribution]
      properties:
        results: {type: array, description: One for each address, items: {$ref: "#/components/schemas/GeocodeResult"}}
        attribution: {type: string, description: The credit to show beside them.}
    GeocodeResult:
      type: object
      required: [address, matches]
      properties:
        address: {type: string}
        matches: {type: array, maxItems: 5, description: "The best first, and none if it was not found.", items: {$ref: "#/components/schemas/Match"}}
        doubt: {type: string, description: "Why the first match deserves a look, if it does."}
    Match:
      type: object
      required: [location, matched_address, precision]
      properties:
        location: {$ref: "#/components/schemas/Location"}
        matched_address: {$ref: "#/components/schemas/MatchedAddress"}
        precision: {type: string, enum: [house, street, area], description: "`area` is a town, a district or a postcode."}
    Lookup:
      type: object
      description: How far the look-up of a job's different addresses has come. A finished job has none.
      required: [done, total]
      properties:
        done: {type: integer}
        total: {type: integer}
    PackRequest:
      type: object
      additionalProperties: false
      required: [capacity, items]
      properties:
        capacity: {type: number, minimum: 0, exclusiveMinimum: true, maximum: 1.0e+300, description: What one bin holds.}
        items:
          type: array
          description: May be empty.
          items: {$ref: "#/components/schemas/Item"}
        options: {$ref: "#/components/schemas/Options"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Item:
      type: object
      description: Its id defaults to its position, counted from `"1"`.
      additionalProperties: false
      required: [size]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        size: {type: number, minimum: 0}
    Packing:
      type: object
      required: [status, bin_count, lower_bound, gap, bins, warnings, stats]
      properties:
        status: {$ref: "#/components/schemas/Status"}
        bin_count: {type: integer}
        lower_bound: {type: integer, description: "Proven: no packing has fewer bins."}
        gap: {type: number, minimum: 0, maximum: 1, description: "(`bin_count` − `lower_bound`) / `bin_count`; 0 with no bins."}
        bins:
          type: array
          items: {$ref: "#/components/schemas/Bin"}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Warning"}
        stats: {$ref: "#/components/schemas/Stats"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Bin:
      type: object
      required: [load, items]
      properties:
        load: {type: number}
        items:
          type: array
          items: {type: string}
    Status:
      type: string
      enum: [optimal, feasible]
      description: "`optimal`: proven, with the route count and the number of stops left out. `feasible`: valid, and the best found."
    Warning:
      type: object
      required: [code, message]
      properties:
        code:
          type: string
          enum: [initial_routes_repaired, encoding_guessed, unused_input, travel_estimated, far_from_road, geometry_missing, far_from_others,
                 before_shift, fleet_trimmed, break_outside_shift, column_guessed, depot_guessed, workbook_cells, ambiguous_time,
                 address_doubtful]
          description: |
            `initial_routes_repaired`: they were not a valid plan. `encoding_guessed`: bytes that are not UTF-8 were
            read as Windows-1252. `unused_input`: a part of the input has no bearing on the plan.
            `column_guessed`: a column's field or unit is a guess. `depot_guessed`: so is the depot's row. `workbook_cells`: a
            sheet has hidden rows or formulas with no stored value, or the workbook is an earlier plan, which does not record every rule.
            `travel_estimated`: the times are from great circles. `far_from_road`: a place was moved more than 100 m to
            its road. `address_doubtful`: an address may be matched wrongly.
            `geometry_missing`: a route's shape could not be had. `far_from_others`: a place is far from all
            the others. `before_shift`: a stop's clock time falls before a shift that passes midnight. `break_outside_shift`: a
            break is never owed. `ambiguous_time`: a time comes twice as summer time ends, and was taken as the first.
            `fleet_trimmed`: a benchmark file has more vehicles than the limit, and some that are alike were dropped.
        message: {type: string}
        pointer:
          type: string
          description: The JSON pointer of the part of the request that the warning is about, if it is about one.
    Stats:
      type: object
      required: [queue_seconds, solve_seconds, nodes]
      properties:
        queue_seconds: {type: number}
        solve_seconds: {type: number}
        nodes: {type: integer, format: int64, description: Branch-and-bound nodes solved.}
        stopped_by:
          type: string
          description: Left out only in a job's best plan so far.
          enum: [proof, gap_limit, time_limit, cancelled, shutdown]
    Job:
      type: object
      required: [id, state, created_at, attempts]
      properties:
        id: {type: string, description: It cannot be guessed.}
        state:
          type: string
          description: The last three never change. A running job is queued again if its server shuts down.
          enum: [queued, running, done, failed, cancelled]
        created_at: {type: string, format: date-time}
        started_at: {type: string, format: date-time, description: When a worker first took it.}
        finished_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time, description: When a finished job is removed.}
        attempts: {type: integer, description: How often a worker took it.}
        waiting_for: {$ref: "#/components/schemas/Wait"}
        lookup: {$ref: "#/components/schemas/Lookup"}
        result: {$ref: "#/components/schemas/Plan"}
        error: {$ref: "#/components/schemas/Problem"}
    Wait:
      type: object
      description: What a queued job waits for, other than a worker. The job is tried again by itself.
      required: [code, detail, since, until]
      properties:
        code: {type: string, description: "The `code` of the error that the job would fail with. So far it is always `map_service`."}
        detail: {type: string, description: How the last try failed.}
        since: {type: string, format: date-time, description: When the first try failed.}
        until: {type: string, format: date-time, description: "If a try after this time fails too, the job fails."}
    Progress:
      type: object
      description: The data of a `progress` event. The fields are those of the best `Plan` so far.
      required: [cost, lower_bound, gap, route_count, route_count_bound, unassigned_count, unassigned_bound, solve_seconds]
      properties:
        cost: {type: number}
        lower_bound: {type: number}
        gap: {type: number}
        route_count: {type: integer}
        route_count_bound: {type: integer}
        unassigned_count: {type: integer}
        unassigned_bound: {type: integer}
        solve_seconds: {type: number}
    Problem:
      type: object
      description: An RFC 9457 problem.
      required: [title, status, code, detail]
      properties:
        title: {type: string, description: The phrase of the HTTP status.}
        status: {type: integer}
        code:
          type: string
          description: Stable, unlike the wording of `detail`.
          enum: [malformed, invalid, infeasible, no_plan_found, too_large, busy, not_found, method_not_allowed,
                 unsupported_media_type, internal, map_service, unavailable, unauthorized, no_result, no_geocoder,
                 request_timeout, rate_limited]
        detail: {type: string, description: What to change.}
        errors:
          type: array
          description: The fields at fault, all found in one pass.
          maxItems: 100
          items: {$ref: "#/components/schemas/FieldError"}
        line: {type: integer, description: "With `column`, where the fault is in the text, counted from 1."}
        column: {type: integer}
        request_id: {type: string}
    FieldError:
      type: object
      required: [pointer, detail]
      properties:
        pointer: {type: string, description: "The field's JSON pointer. Empty for the request as a whole, and for a query parameter."}
        parameter: {type: string, description: "The query parameter at fault, if it is one."}
        file: {type: string, enum: [stops, vehicles, matrix], description: "The table at fault, if it is one."}
        sheet: {type: string, description: That table's name in a workbook.}
        heading: {type: string, description: The heading of the column.}
        row: {type: integer, minimum: 1, description: "The row in that file, unless the fault is the whole file's."}
        column: {type: integer, minimum: 1, description: "The column in that row, unless the fault is the whole row's."}
        detail: {type: string}
