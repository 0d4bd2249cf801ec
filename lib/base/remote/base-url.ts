/** A base URL may carry a query, as Azure's `api-version` is. Paths go before it, and it goes on every call. */
export function splitBaseUrl(baseUrl: string): { root: string; addQuery(url: string): string } {
  const { origin, pathname, search } = new URL(baseUrl);
  return {
    root: origin + pathname.replace(/\/+$/, ""),
    addQuery: (url) => (search && url.includes("?") ? `${url}&${search.slice(1)}` : url + search),
  };
}
