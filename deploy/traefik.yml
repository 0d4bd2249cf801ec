# Guards a service of your own with Avatarium's keys and limits. Load it with Traefik's file provider,
# and run the gateway with TRUSTED_PROXY_HOPS=1. See docs/forward-auth.md.

http:
  routers:
    your-service:
      rule: PathPrefix(`/`)
      middlewares: [avatarium]
      service: your-service

  middlewares:
    # One of these for each set of scopes, as in /v1/auth/verify?scope=tts:write
    avatarium:
      forwardAuth:
        address: http://127.0.0.1:3001/v1/auth/verify
        trustForwardHeader: false
        # Traefik removes each request header that matches, then copies those of the answer that do.
        # So the key goes, and so does a forged header in any spelling: many servers read _ or . as -.
        authResponseHeadersRegex: "(?i)^(x.avatarium.|authorization$)"

  services:
    your-service:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:9000
