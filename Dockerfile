ARG BUILDER=golang:1.26
FROM ${BUILDER} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /milkrun ./cmd/milkrun

FROM scratch
COPY --from=build /milkrun /milkrun
USER 65532:65532
ENV MILKRUN_ADDR=:8080
EXPOSE 8080
ENTRYPOINT ["/milkrun"]
CMD ["serve"]
