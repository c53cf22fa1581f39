// Starts Swagger UI on /docs.

const root = new URL(".", location.href);

/**
 * The description's server is "/", so "Try it out" would miss a gateway's path prefix.
 * @param {{url: string, loadSpec?: boolean}} request
 */
function underPrefix(request) {
  const url = new URL(request.url, root);
  if (!request.loadSpec) request.url = new URL(`.${url.pathname}${url.search}`, root).href;
  return request;
}

Reflect.get(window, "SwaggerUIBundle")({
  dom_id: "#viewer",
  url: new URL("openapi.yaml", root).href,
  requestInterceptor: underPrefix,
  validatorUrl: null,
});
